"""The thesis's BiLSTM in stock Flair: what our networks are tested and timed against."""

from pathlib import Path

from flair.data import Dictionary
from flair.embeddings import BytePairEmbeddings, CharacterEmbeddings, StackedEmbeddings
from flair.models import SequenceTagger

from refmine.reference import Label
from refmine.segmenters.neural.vocabulary import Vocabulary
from training.neural.context import BiLstm, UnpaddedBiLstm
from training.neural.network import Network
from training.neural.plans import Shape


def stock_tagger(shape: Shape, vocabulary: Vocabulary, bpemb_model: Path) -> SequenceTagger:
    characters, tags = Dictionary(add_unk=True), Dictionary(add_unk=False)
    for character in vocabulary.characters:
        characters.add_item(character)
    for tag in ("O", *Label):
        tags.add_item(str(tag))
    vectors = bpemb_model.with_suffix(f".d{shape.vector_width}.w2v.bin")
    embeddings = [
        BytePairEmbeddings(
            dim=shape.vector_width, model_file_path=bpemb_model, embedding_file_path=vectors
        ),
        CharacterEmbeddings(characters, shape.character_width, shape.character_width),
    ]
    return SequenceTagger(StackedEmbeddings(embeddings), tags, "field", hidden_size=shape.lstm[0])


def copy_weights(network: Network, stock: SequenceTagger) -> None:
    ours, spelling = network.features.state_dict(), stock.embeddings.embeddings[1]
    table = spelling.char_embedding
    table.load_state_dict({"weight": ours["characters.weight"][: table.num_embeddings]})
    spelling.char_rnn.load_state_dict(
        {
            name.partition(".")[2] + ("_reverse" if name.startswith("left") else ""): weights
            for name, weights in ours.items()
            if "wards." in name
        }
    )
    (lstm,) = (layer for layer in network.context.lstms if isinstance(layer, BiLstm))
    stock.rnn.load_state_dict(UnpaddedBiLstm(lstm).lstm.state_dict())
    stock.embedding2nn.load_state_dict(network.context.reprojection.state_dict())
    stock.linear.load_state_dict(network.context.output.state_dict())
    stock.crf.load_state_dict(network.crf.state_dict())
