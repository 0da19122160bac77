(define included 'yes)
