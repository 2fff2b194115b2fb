"""The questions that can be put to the model, one to a file, each answered in plain numbers.

An experiment's `run` takes a `Study`, which holds the user's settings and supplies solutions. The
*current economy* is the one that those settings describe, and the *benchmark* is its rational
counterpart. `catalogue.py` lists the experiments.

An experiment that takes several solves has `stages` in place of `run`. That yields the result again
and again, each time fuller, and first when only the current economy is solved. A page draws every
stage, and `credit-cycles run` prints the last. A result is small plain data, and holds no solution.

A function that takes a `Study` also adds any caveats about its result to that study. Field names of
the results are the keys of the command's JSON. A shock is a change in log A, and σ is its standard
deviation in the current economy. *Points* are percentage points, and *log percent* is 100 times a
difference in logs.
"""
