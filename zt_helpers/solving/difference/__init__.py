"""zt.solve_difference: linear difference equations, by the one-sided Z-transform.

An equation passes through reading/difference_problems.py, problem.py, sequences/one_sided.py and
response.py, in that order. explain/difference.py writes its steps.
"""

from .problem import is_system, transfer_function
from .response import Response, one_sided_of, solve_difference

__all__ = [
    "Response",
    "is_system",
    "one_sided_of",
    "solve_difference",
    "transfer_function",
]
