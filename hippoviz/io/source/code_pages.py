"""Guessing the code page of text that is not Unicode.

charset-normalizer expects prose, and a graph file has only a few names. So we first find the code
pages that turn the most bytes into well-formed words, and let it choose only among those.
"""

import re

_WESTERN = "A-Za-zÀ-ÖØ-öø-ÿŒœŠšŽž"
_HAN = "A-Za-z\u4e00-\u9fff"
# The letters of each code page, the commoner code pages first.
_LETTERS = {
    "cp1252": _WESTERN,
    "cp1250": "A-Za-zÀ-ÖØ-öø-ž",
    "cp1251": "Ё-ґ",
    "cp949": "가-힣",
    "gb18030": _HAN + "àáèéêìíòóùúü",
    "cp932": _HAN + "ぁ-ヿ々",
    "euc_jp": _HAN + "ぁ-ヿ々",
    "big5": _HAN,
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
    "cp1253": "Ά-ώ",
    "koi8_r": "Ё-ґ",
    "cp1255": "א-ת",
    "cp1256": "ء-ي",
    "cp874": "ก-๛",
    "cp1254": "A-Za-zÂÇÎÖÛÜâçîöûüĞğİıŞş",
    "cp1257": "A-Za-zÄÕÖÜäõöüĀ-ž",
}
# The bytes of the commonly used characters in each double-byte code page.
_COMMON = {
    "cp949": rb"[\xb0-\xc8][\xa1-\xfe]",
    "gb18030": rb"[\xa8\xb0-\xd7][\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98].",
    "euc_jp": rb"[\xa1\xa4\xa5\xb0-\xcf].",
    "big5": rb"[\xa4-\xc6].",
}
_BETWEEN_WORDS = r"[\x00-@\[-`{-\x7f\xa0’–—“”，、。（）]+"
# Symbols in their usual places. These are removed before scoring, or a code page that reads them as
# letters would win: £ is Ł in cp1250. The sample has no digits, so £10 appears as a lone £.
_BEFORE, _AFTER = r"(?<![^\x00-@|])", r"(?![^\x00-@|])"
_SYMBOLS = re.compile(
    rf"{_BEFORE}(?:[€£¥§°½×·º][CFKMkm]?{_AFTER}|[©¿¡](?=[A-Z])|µ(?=[a-z])|«(?=\w))"
    rf"|(?:(?<=\w)[®™»]|(?<=\b[Nn])[º°]|(?<=[Mm])[²³]){_AFTER}"
)
_ENOUGH_FOR_FREQUENCIES = 100


def guess_code_page(sample: bytes) -> str:
    scores = {encoding: _score(sample, encoding) for encoding in _LETTERS}
    top = max(scores.values())
    best = [encoding for encoding, score in scores.items() if score == top]
    latin = "ÿ" in _LETTERS[best[0]]
    if len(best) > 1 and not latin and sum(byte > 127 for byte in sample) > _ENOUGH_FOR_FREQUENCIES:
        from charset_normalizer import from_bytes

        if (detected := from_bytes(sample, cp_isolation=best).best()) is not None:
            return detected.encoding
    return best[0]


def likely_code_pages(sample: bytes) -> list[str]:
    """Those in which at least half of the sample forms words, from the likeliest."""
    scores = {encoding: _score(sample, encoding) for encoding in _LETTERS}
    ranked = sorted(scores, key=lambda encoding: -scores[encoding])
    return list(dict.fromkeys([guess_code_page(sample), *(e for e in ranked if scores[e] >= 0.5)]))


def _score(sample: bytes, encoding: str) -> float:
    """The share of the text outside ASCII that forms words."""
    try:
        text = sample.decode(encoding)
    except UnicodeDecodeError:
        return -1
    good = total = 0
    for word in set(re.split(_BETWEEN_WORDS, _SYMBOLS.sub(" ", text))):
        letters = [letter for letter in word if not letter.isascii()]
        total += len(letters)
        if letters and _is_word(word, encoding):
            common = _COMMON.get(encoding, b"")
            good += sum(bool(re.match(common, letter.encode(encoding))) for letter in letters)
    return good / total if total else 1


def _is_word(word: str, encoding: str) -> bool:
    if not re.fullmatch(f"[{_LETTERS[encoding]}]+", word):
        return False
    if encoding in _COMMON:  # an accent and the letter after it can pass for one character
        return not re.search("[a-z][\u4e00-\u9fff][a-z]|[A-Za-z][\u4e00-\u9fff]([a-z]|$)", word)
    if "A-Z" in _LETTERS[encoding] and re.search(r"[^A-Za-z]{4}|^[^A-Za-z]{2,}$", word):
        return False  # in Latin scripts, accented letters stand among unaccented ones
    return word.isupper() or not any(c.isupper() and not c.isascii() for c in word[1:])
