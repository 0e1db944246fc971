"""The words by which a reference tells what kind of work it is. Patterns are in lower case."""

import re

THESIS = (
    r"thes[ie]s|tesis|tesina|tese|thèse|tesi|dissert\w+|diss|disertaci\w+|ph\.? ?d|dphil|mestrado"
    r"|doutorado|maestría|doctora[dlt]\w*|monografia|mémoire|habilitation\w*|дис\w*|автореф\w*"
    r"|(?:trabajo|proyecto) (?:final |especial |(?:de )?fin )?de "
    r"(?:grado|titulación|graduación|m[aá]ster|carrera|diploma)"
    r"|para (?:optar|obtener)|obtención del|memoria de título|tcc"
    r"|trabalho de conclusão|(?:diplom|magister|master|bachelor|doktor)arbeit"
)
PAPERS = (
    r"(?:working|discussion|occasional|research|policy|staff) (?:papers?|briefs?|reports?)"
    r"|(?:documentos?|cuadernos?|papeles) de (?:trabajo|trabalho|discusión)|documents? de travail"
    r"|textos? para discussão|arbeitspapier|borradores de|(?:cahiers?|note) de recherche"
    r"|(?:boletim|boletín|circular|comunicado|nota) técnic[ao]|technical (?:note|report)"
)
#: Each group is named after a CSL type, with `_` for `-` where no such type exists.
GENRES = re.compile(
    rf"\b(?:(?P<thesis>{THESIS})"
    r"|(?P<patent>patente?|brevet|патент|modelo de utilidad|depositante|invent(?:eurs?|or(?:e?s)?))"
    rf"|(?P<report>report|tech\.? rep|informe|reporte|relatório|rapport|\w*bericht|memo(?:randum)?"
    rf"|{PAPERS})"
    r"|(?P<dataset>data ?(?:set|file|base)|(?:conjunto|base|archivo) de da[td]os|microda[td]os"
    r"|(?:jeu|ensemble|base) de données)"
    r"|(?P<software>software|computer program|r package|programa (?:de computador|informático)"
    r"|logiciel|mobile app|aplicación móvil)"
    r"|(?P<broadcast>p[oó]dcast|balado|[eé]pis[oó]d[ei]o?|broadcast|programa de r[aá]dio|émission"
    r"|tv series|serie de televisión)"
    r"|(?P<motion_picture>v[ií]d[eé]o\w*|motion picture|film|filme|película|dvd|vhs|blu-ray"
    r"|documenta(?:l|ry|ire)|documentário|cortometraje|cinematográfica|webinar|directed by)"
    r"|(?P<song>song|canción|canção|chanson|[aá]lbum|disco sonoro)"
    r"|(?P<post_weblog>blog|blogue|web log)"
    r"|(?P<post>tweet|tu[ií]te?|gazouillis|status update|actualización de estado)"
    r"|(?P<personal_communication>personal communication|comunica(?:ción|ção) pe[rs]so[an]+l"
    r"|communication personnelle)"
    r"|(?P<interview>interview\w*|entrevist\w+|entre(?:tien|vue)|propos recueillis|depoimento)"
    r"|(?P<map>mapa?|cartogr[aá](?:fico|phique)|(?:escala|scale|échelle):? 1(?= ?:))"
    r"|(?P<paper_conference>ponencia|(?:paper|poster) presented|vortrag|trabalho apresentado)"
    r"|(?P<manuscript>manuscri\w+|unpublished|mimeo|inédito)"
    r"|(?P<article>preprint))\b"
)
HYPHENATED_TYPES = ("post_weblog", "paper_conference")
#: These are too common to count anywhere but as the whole genre.
WHOLE_GENRES = {
    **dict.fromkeys(("carte", "plano", "atlas", "1 carte", "1 atlas"), "map"),
    **dict.fromkeys(("música", "cd", "1 cd", "lp", "disco"), "song"),
    **dict.fromkeys(("carta", "letter", "lettre", "documento de archivo"), "manuscript"),
}
THESIS_STATEMENT = re.compile(rf"(?:[(\[]|[a-zà-ÿ\d][.,] )(?:{THESIS})\b| dissertation\.?$")
PAPER_SERIES = re.compile(rf"\b(?:{PAPERS})\b")
LAW = re.compile(
    r"(?:ley|lei|loi|legge|decreto|décret|decree|resolu(?:ción|ção|tion)|portaria|acuerdo|ordenanza"
    r"|reglamento|real decreto|medida provisória|instrução normativa|emenda constitucional|orden"
    r"|arrêté|ordonnance|circulaire|public law|law no|executive order|regulation|directiv[ea])\b"
    r"[^\d]{0,32}\d|constitu(?:ción|ição|tion) (?:pol|(?:d[aeou]l?|of)\b|f[eé]d|nacional|españ|\()"
    r"|le[iy] (?:general|orgánica|orgânica|federal|nacional|marco|de|del|para|sobre)\b|loi sur "
    r"|c[oó]digo (?:civil|penal|de|del|d[ao]|procesal|orgánico|nacional|federal|florestal)\b"
    r"|code (?:civil|pénal|du|de)\b|(?:civil|criminal|penal|labou?r) code\b"
    r"|.{3,80} act,?(?: of)? \d{4}"
)
RULING = re.compile(
    r"(?:sentencia|acórdão|súmula|amparo|habeas corpus|apelação|agravo|arrêt|fallo|casación|auto"
    r"|ação direta de inconstitucionalidade|adi|adpf|resp"
    r"|recurso (?:especial|extraordinário|de \w+))\b[^\d]{0,16}\d|caso .{1,80} (?:vs?\.?|contra) "
)
PARTIES = re.compile(r"[A-Z][^:?]{0,60} (?:vs?\.?|c[./]) [A-Z][^:?]{0,80}")
COURT = re.compile(r"\b(?:corte|tribunal|court|cour|juzgado|consejo de estado|conseil d.état)\b")
GAZETTE = re.compile(
    r"di[aá]rio (?:oficial|da república)|(?:bolet[ií]n|gaceta|registro|periódico) oficial"
    r"|journal officiel|official (?:journal|gazette)|federal register|bundesgesetzblatt"
    r"|^(?:boe|dof|dou|jorf|bgbl)\b"
)
#: As written, since a standard's prefix is in capitals.
STANDARD = re.compile(
    r"(?:Norma|Norme|Standard)?\D{0,22}?\b(?:ISO|IEC|ASTM|ANSI|IEEE Std|DIN|UNE|NBR|NTC|IRAM|NCh"
    r"|NTP|INEN|COVENIN|NOM|NMX|NFPA|NF|EN|BS|NP|AS/NZS)[ -](?:[A-Z]{1,3}[ -]?)?\d{2}"
)
STANDARDS_BODY = re.compile(r"normas técnicas|normali[sz]a[ct]i[oó]n|standardi[sz]ation")
PATENT_NUMBER = re.compile(r"(?:BR|PI|MU|EP|WO|US|ES|MX|FR|CN) ?\d[\d ,./-]{6}")
DATA_REPOSITORY = re.compile(
    r"dataverse|\bdata$|dryad|pangaea|icpsr|kaggle|gbif|data repository|repos\w+ de da[td]os"
)
ARCHIVE = re.compile(r"\b(?:archiv(?:o|io|es?)|arquivo|record office)\b")
SHELF_MARK = re.compile(
    r"\b(?:f[ou]ndo|fonds|ramo|leg(?:ajo)?|exp(?:ediente)?|ca[ji]x?a|cx|carpeta|maço|pasta|box"
    r"|folder|carton|dossier|liasse|filza|f[fsl]|fols?|fls|fojas?)\b"
)
NETWORKS = frozenset({"twitter", "x", "facebook", "instagram", "tiktok", "linkedin", "mastodon"})
VIDEO_SITE = re.compile(r"youtu\.?be|vimeo")
MEETING = re.compile(
    r"\b(?:proc\b|proceedings|conf\b|confer[eê]n[cz]|congr[eè]s|s[iy]mp(?:[oó]s|\b)|workshop|anais"
    r"|act[ae]s\b|memorias|encontro|encuentro|jornadas|semin[aá]rio|col+[oó]qu|meeting|reuni[aãó]"
    r"|tagung|atti\b|конференц)"
)
LEARNED_SOCIETY = re.compile(r"acad|\bsoc(?!ial)|ieee$|\binst|assoc|clin")
LINKING_WORD = re.compile(r"\b(?:of|on|the|de|del|d[ao]|du|sobre|conf\w*)\b")
NEWSPAPER = re.compile(
    r"(?:the |el |la |le |o |die )?(?:new york times|guardian|washington post|país|tiempo|mundo"
    r"|espectador|nación|jornada|universal|mercurio|comercio|clarín|monde|figaro|globo|zeit"
    r"|reforma|excélsior|milenio|tercera|vanguardia|república|prensa|página ?/?12|abc|granma"
    r"|libération|devoir|público|zero hora|valor econômico|wall street journal|financial times"
    r"|folha de s.*|estado de s.*|di[aá]rio .*|correio .*|jornal d[oa] brasil|.*zeitung)"
)
DAILY = re.compile(
    r"\b(?:times|post|herald|tribune|daily|heraldo|diario|jornal|folha|gazeta|tribuna|correo|voz)\b"
)
JOURNAL = re.compile(r"\b(?:journal|revista|revue|rivista|review|zeitschrift|cuadernos|cadernos)\b")
