"""Whether a picture can stand on a letter."""

import typst
from docx.image.image import Image

LARGEST_LOGO = 500 * 2**10
MOST_PIXELS_A_SIDE = 4_000
_NO_PICTURE = "that is not a PNG or JPEG picture, or it is damaged."


def logo_fault(content: bytes) -> str:
    """Why Word or the PDF could not show it, or nothing."""
    if len(content) > LARGEST_LOGO:
        return f"the picture is larger than {LARGEST_LOGO >> 10} kB."
    try:
        image = Image.from_blob(content)
    except Exception:  # Each way of being damaged has an error of its own.
        return _NO_PICTURE
    if image.content_type not in ("image/png", "image/jpeg"):
        return _NO_PICTURE
    if max(image.px_width, image.px_height) > MOST_PIXELS_A_SIDE:
        return f"the picture is more than {MOST_PIXELS_A_SIDE:,} pixels wide or high."
    try:
        source = b"#image(bytes(json(bytes(sys.inputs.logo))), width: 1cm)"
        typst.compile(source, sys_inputs={"logo": str(list(content))}, ignore_system_fonts=True)
    except typst.TypstError:
        return _NO_PICTURE
    return ""
