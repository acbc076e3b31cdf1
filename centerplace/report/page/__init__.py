"""The HTML pages of a placement, an audit, a comparison and a sweep. Each is one file that works offline."""

from centerplace.report.page.report import render_audit_page, render_comparison_page, render_page
from centerplace.report.page.sweep.page import render_sweep_page

__all__ = ["render_audit_page", "render_comparison_page", "render_page", "render_sweep_page"]
