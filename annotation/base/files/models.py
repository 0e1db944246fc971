from django.db import models


class Piece(models.Model):
    """A stretch of a stored file. Every file has a piece 0, even an empty one."""

    name = models.CharField(max_length=255)
    number = models.PositiveIntegerField()
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["name", "number"], name="piece_once")]

    def __str__(self) -> str:
        return f"{self.name}:{self.number}"
