"""One module for each file in ``book/data``, of the same name.

``CASES`` maps a case's id to a function from its printed inputs to {quantity: value}, which computes with the
model packages' public functions. ``CORRECTIONS``, if present, maps a table's id to a function that replaces
its erroneous columns.
"""
