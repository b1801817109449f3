"""The processor time and memory of reading tabulations that were printed as PDFs.

python -m benchmarks.documents
"""

import io
import resource

from pypdf import PdfReader

from solver.reading.loading import load_files
from tests.printing import random_tender

_TABULATION = 4
"""A seed that gives four bidders side by side, two to a page."""


def processor_time() -> float:
    """Of this process, and of the one that opens the PDF."""
    used = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(one.ru_utime + one.ru_stime for one in used)


def main() -> None:
    print("| pages | bids | processor time | peak memory |\n|---:|---:|---:|---:|")
    for items in (168, 1_680):
        files, truth = random_tender(_TABULATION, items)
        pages = len(PdfReader(io.BytesIO(files[0][0])).pages)
        start = processor_time()
        tender = load_files(files).problem
        seconds = processor_time() - start
        read = {(bid.vendor, bid.item): bid.price for bid in getattr(tender, "bids", ())}
        assert read == {key: price for key, (_, price) in truth.items()}
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
        print(f"| {pages} | {len(read):,} | {seconds:.1f} s | {megabytes} MB |")


if __name__ == "__main__":
    main()
