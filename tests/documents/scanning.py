"""Scans of PDFs."""

import io
import shutil

import pypdfium2
import pytest

DPI = 200

needs_tesseract = pytest.mark.skipif(not shutil.which("tesseract"), reason="needs Tesseract")


def pictures_of(pdf):
    pages = pypdfium2.PdfDocument(pdf)
    return [page.render(DPI / 72, grayscale=True).to_pil().copy() for page in pages]


def saved(pictures, kind, **options):
    output = io.BytesIO()
    first, *rest = pictures
    more = {"save_all": True, "append_images": rest} if rest else {}
    first.save(output, kind, **({"dpi": (DPI, DPI)} | more | options))
    return output.getvalue()


def as_pdf(pictures):
    return saved(pictures, "PDF", quality=85)


def joined(*pdfs):
    whole, output = pypdfium2.PdfDocument.new(), io.BytesIO()
    for pdf in pdfs:
        whole.import_pages(pypdfium2.PdfDocument(pdf))
    whole.save(output)
    return output.getvalue()
