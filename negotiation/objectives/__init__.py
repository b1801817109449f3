"""Objectives in their players' own units, which models, records and pages all work in."""
