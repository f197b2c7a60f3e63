"""A schedule for people: as a spreadsheet, as a chart, and in a terminal."""

from app.exports.gantt import gantt_svg
from app.exports.spreadsheet import schedule_csv
from app.exports.terminal import print_plan

__all__ = ["gantt_svg", "print_plan", "schedule_csv"]
