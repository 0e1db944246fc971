"""An invented article, as a PDF with one reference that the finder leaves out, and as text."""

from django.core.files.uploadedfile import SimpleUploadedFile

from tests.documents.typesetting import Entry, Heading, Layout, typeset

LISTED = [
    "Acuña, M. (2011). Sedimentos y pesca artesanal en la cuenca alta del río Cauca. Revista de Aguas Continentales, 12(2), 33-50.",
    "Barros, L., & Fontão, C. (2016). Gestão comunitária da água no sertão: um estudo de caso. Cadernos do Litoral, 8(1), 101-118.",
    "Duarte, P. (2004). Memoria oral de los puertos. Bogotá: Siglo del Sur.",
    "Huanca, J., Ospina, A., & Quiroga, C. (2019). Seasonal floods and rural schooling: evidence from twelve Andean villages. Journal of Upland Studies, 31(4), 210-227.",
    "Montoya, A. (2008). Soil carbon under shaded coffee. Journal of Upland Studies.",
    "Restrepo, C. (1998). El riego en los Andes del norte. Quito: Editorial Páramo.",
]  # fmt: skip
#: Printed under the title, far from the list.
MISSED = "Lemaître, P. (2001). Los ríos y sus gentes. Lima: Ediciones del Valle."
BODY = [
    "The floods of the upper basin have been studied for decades (Acuña, 2011; Huanca et al., "
    "2019), and their effect on the fishing villages is well known. As Duarte (2004) points out, "
    "the effect is weaker where the rains come late.",
    "Community management has been proposed as a remedy (Barros & Fontão, 2016), although "
    "Lemaître (2001) doubts that it can work without roads. Shaded plots hold more water "
    "(Montoya, 2008). We return to this question in the last section of this article.",
]


def pdf(listed=LISTED, body=BODY):
    text = [Heading("Water and schooling in the upper basin"), MISSED, Heading("Introduction")]
    text += [body[0], *body[1:] * 3]
    return typeset([*text, Heading("References"), *map(Entry, listed)], Layout(gap=4))


def plain(listed=LISTED, after=()):
    return "\n\n".join([*BODY, "References", *listed, *after]).encode()


class Paper:
    """An imported document, through the API."""

    def __init__(self, team, run_jobs, content, name, **choices):
        self.team, self.run_jobs = team, run_jobs
        self.id = self._send("documents", content, name, **choices)["id"]
        self.path = f"documents/{self.id}"

    def replace(self, content, name):
        job = self._send(f"{self.path}/replace", content, name)
        return self.team.marta.api.get(f"/api/v1/jobs/{job['id']}").json()

    def rows(self, member=None):
        return (member or self.team.ana).get(f"{self.path}/references")["results"]

    def texts(self):
        return [row["text"] for row in self.rows()]

    def findings(self):
        found = self.team.ana.get(f"{self.path}/findings")["results"]
        return [(each["kind"], each["position"]) for each in found]

    def address(self, words, part=1):
        lines = self.team.ana.get(f"{self.path}/parts/{part}")["lines"]
        return {"part": part, "line": next(n for n, each in enumerate(lines) if words in each["text"])}  # fmt: skip

    def add(self, expect=201, **body):
        return self.team.ana.post(f"{self.path}/references", expect, **body)

    def patch(self, member, **body):
        return member.api.patch(f"{member.base}/{self.path}", body)

    def _send(self, path, content, name, **more):
        marta, file = self.team.marta, SimpleUploadedFile(name, content)
        response = marta.api.post(
            f"{marta.base}/{path}", {"file": file, **more}, format="multipart"
        )
        assert response.status_code == 202, response.content
        self.run_jobs()
        return response.json()
