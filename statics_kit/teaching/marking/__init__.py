"""`statics-kit mark`: from a learning platform's download to marks, feedback and a file to import.

`collecting` runs the whole job. `download` opens the files, `senders` and `matching` find whose
each is, and `results` judges them. `marks_sheet` and `gradebook` bring in the teacher's own marks.
`outbox` writes what goes back.
"""
