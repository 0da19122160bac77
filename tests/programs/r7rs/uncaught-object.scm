; Any object can be raised.
(raise (list 'not 'an "error"))
