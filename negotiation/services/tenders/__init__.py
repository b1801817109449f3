"""Tenders before they are negotiated: uploads and drafts."""
