"""Words that help to read a name."""

import re
from functools import cache
from pathlib import Path


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


PARTICLES = _words(
    """de del della delle dell degli dei da das do dos di du des la las le les lo los van von vom
    der den ter ten te zu zum zur af av al el bin ibn ben op 't d' v v.d"""
)
#: These stay with the given names they follow, as ABNT and Spanish usage have it.
IBERIAN_PARTICLES = _words("de del da das do dos la las los e y")
_SUFFIXES = "Jr Sr Jnr Júnior Junior Filho Neto Netto Sobrinho II III IV 2nd 3rd 4th"
SUFFIXES = {suffix.lower(): suffix for suffix in _SUFFIXES.split()}
#: Given names that are cut to more than one letter.
LONG_INITIALS = _words("Th Ph Ch Chr Cl Fr Wm Yu Ya Sh Zh Kh Ma Mª Fco Ll Gy Sz Zs Cs")
#: Chinese and Korean surnames, which often come first and may look like initials in capitals.
CHINESE_SURNAMES = _words(
    """Li Wu Xu Yu Hu Lu He Ma Su Du Gu Liu Lee Kim Lin Sun Gao Guo Zhu Luo Xie Cao Wang Zhang Chen
    Yang Huang Zhao Zhou Zheng Liang Tang Deng Mao"""
)
TWO_CHARACTER_SURNAMES = ("欧阳", "司马", "上官", "诸葛", "东方", "皇甫", "司徒", "令狐", "歐陽")

#: Nouns that start an organisation's name, without accents.
ORGANISATION_HEAD = re.compile(
    r"minist(?:er[ei]\w*|ry)|secretar[iy]\w*|institu[tc]\w*|istituto|universi[dt]\w+|organi[sz]a\w+"
    r"|ass?ocia[ctz]\w+|socie(?:dade?|ty|te|ta)|fo?unda[ct]\w+|fondation|federa[ct]\w+"
    r"|comm?iss?(?:ion|ao)|comm?it+ee?|conse(?:jo|lho|il)|council|agenc(?:ia|y|e)|cent(?:ros?|ers?|res?)"
    r"|depart[ae]?ment\w*|dire[ck]+(?:ion|ao|tion|torate)|congress?o?|gobierno|governo|government"
    r"|ban(?:co|k|que)|grupo|groupe?|programa?|programme|empresa|corpora[ct]\w+|academ(?:ia|y|ie)"
    r"|oficina|office|bureau|servi(?:cios?|cos?|ces?)|sistema|fondo|fundo|fund|consor[tc]i\w+"
    r"|asamblea|assembl\w+|presidencia|prefeitura|alcaldia|municipalidad|senado|tribunal|junta"
    r"|observat\w+|college|colegio|escuela|school|facul[dt]\w+|hospital|laborator\w+|museo|museum?"
    r"|biblioteca|library|uni(?:on|ao)|naciones|nacoes|coordena\w+|superintendencia|equip[eo]"
    r"|archivo|arquivo|unidad|confedera\w+|fiscalia|juzgado|defensoria|procurad[ou]ria|contraloria"
    r"|parlament[eo]|parliament|cooperativa|sindicato|co(?:lec|le)tivo|movim(?:iento|ento)|embrapa"
    r"|a[jy]untam\w+|diputaci\w+|gobernacion|generalitat|xunta|conce(?:jo|llo)|cabildo|comunidad"
    r"|intendencia|camara|consejeria|jefatura|mairie|prefecture|comite|subsecretar\w+|municipio"
)
ORGANISATION_WORD = re.compile(
    r"na[ct]ional\w*|interna[ct]ional\w*|mundial|world|europe\w+|american[ao]?|federal|brasileir[ao]"
    r"|nations|united|republica?|team|network|project|proyecto|projeto|investigators|collaborat\w+"
    r"|constitucional|suprem[aeo]|judicial"
    r"|(?:inter|latino|ibero|pan)-?american[ao]?|espanola|mexicana|colombiana|chilena|peruana"
    r"|municipal|regional|provinci(?:al?|e)|county|cour|senat|estad(?:o|ual)|d[ie]putados|derechos|direitos|rights|mujeres|mulheres"
    r"|medicos|comercio|desarrollo|desenvolvimento|development|educa(?:cion|cao|tion)|ambiente"
    r"|investigacion(?:es)?|pesquisas?|estudi?os|ciencias?|sciences?|\w{3,}olog(?:ia|ie|y)"
    r"|initiative|administra\w+|authority|board|panel|company|companhia|inc|ltda?|llc|gmbh|corp"
    r"|editor(?:ial|a)|portal|revista|journal|news|diario|health|salud|saude|research|study|force"
    r"|statisti\w+|forum|alliance|trust|of|for|the|on|para|pour|fur|sobre|em|bundes\w{3,}"
    r"|\w*(?:ministerium|gesellschaft|verband|verein|stiftung|kommission|institut|gruppe|regierung)"
    r"|министерство|институт|служба|федерация|организация|комитет"
)


@cache
def words_in(section: str) -> frozenset[str]:
    """One section of name_words.txt, whose words are in lower case without accents."""
    text = Path(__file__).with_name("name_words.txt").read_text(encoding="utf-8")
    return _words(text.partition(f"\n[{section}]\n")[2].partition("[")[0])
