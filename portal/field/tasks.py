import zlib
from functools import partial
from typing import IO

from geomodel.core.errors import LithospanError
from geomodel.core.report import Report, counted
from portal.field.photos import take_piece
from portal.field.syncing import take_changes
from portal.field.work import FORMAT, Saved, read_saved
from portal.jobs.kinds import Kind, Published, register
from portal.jobs.models import Job
from portal.jobs.workbench import Work


@register
class ImportFieldWork(Kind[Saved]):
    name = "field"

    def claims(self, file: IO[bytes]) -> bool:
        """The text of a log could be mistaken for a table."""
        start = file.read(200)
        return (
            start.lstrip(b"\xef\xbb\xbf \r\n").startswith(b"{") and f'"{FORMAT}"'.encode() in start
        )

    def prepare(self, job: Job) -> Work[Saved]:
        return read_saved

    def publish(self, job: Job, result: Saved) -> Published:
        project, actor, report = job.project, job.created_by, Report()
        if result.project != str(project.id):
            report.warn(job.title, "It was logged for another project. Check its holes' positions.")
        receipts = take_changes(project, actor, result.author, result.changes)
        for each in receipts:
            if each.message:
                report.error(f"{job.title}, change {each.id}", each.message)
        for key, path in result.photos.items():
            content = path.read_bytes()
            try:
                send = partial(take_piece, project, actor, key, len(content), zlib.crc32(content))
                # The tablet may have sent the start of it already.
                received = send(0, b"")
                send(received, content[received:])
            except LithospanError as error:
                report.error(f"{job.title}, photo {key}", str(error))
            path.unlink()
        new = counted(sum(each.outcome == "stored" for each in receipts), "new change")
        photos = counted(len(result.photos), "photo")
        return Published(f"Read {new} and {photos}, logged by {result.author}.", report.problems)
