; An error that no clause wants is reported where it arose, with its irritants.
(display "before")
(guard (condition ((symbol? condition) 'caught))
  (error "went wrong:" '(1 "two") #\3))
