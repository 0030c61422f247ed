"""The former home of the directions."""

from analytics.assessments.directions import DIRECTIONS

__all__ = ["DIRECTIONS"]
