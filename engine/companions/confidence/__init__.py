"""Learning by producing, under ambiguity: a small reduction of Ilut and Saijo (2021).

It keeps their filter and worst case, and drops capital, sticky prices, credit and the value of
learning. A period is a quarter.
"""
