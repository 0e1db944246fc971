import pytest
from django.core.files.base import ContentFile

from annotation.base.files import storage as module


@pytest.fixture
def storage(db, monkeypatch):
    monkeypatch.setattr(module, "PIECE_BYTES", 4)
    return module.DatabaseStorage()


@pytest.mark.parametrize("content", [b"", b"1234", bytes(range(256)) + b"\0"])
def test_a_file_comes_back_as_it_went_in_and_outlives_its_deletion_once_open(storage, content):
    name = storage.save("models/a.zip", ContentFile(content))
    assert (name, storage.size(name)) == ("models/a.zip", len(content))
    with storage.open(name) as file:
        storage.delete(name)
        assert (file.size, file.read()) == (len(content), content)
    with pytest.raises(FileNotFoundError):
        storage.open(name)


def test_folders_are_listed_and_a_name_is_never_overwritten(storage):
    names = [storage.save(name, ContentFile(b"12345")) for name in ("a/b/c", "a/d", "a/d", "ab")]
    assert len(set(names)) == 4
    assert storage.listdir("") == (["a"], ["ab"])
    assert storage.listdir("a") == (["b"], ["d", names[2][2:]])


def test_a_save_that_breaks_off_leaves_nothing(storage):
    class Broken(ContentFile):
        def chunks(self, size):
            yield b"1234"
            raise OSError

    with pytest.raises(OSError):
        storage.save("a", Broken(b""))
    assert not storage.exists("a")
