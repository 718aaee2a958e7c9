"""stmbench encode: packets and values to hex."""

import argparse
import json
import re
from collections.abc import Iterator
from typing import Any

from cli.decode import as_json, read_input, show, source_name
from core.errors import InputError
from core.language import (
    MESSAGE_PACKETS,
    TELEGRAM_PACKETS,
    Conditional,
    Decoded,
    EncodeError,
    Iteration,
    Node,
    PacketDef,
    Rest,
    Text,
    Var,
    Variable,
    decode_message,
    decode_telegram,
    default_values,
    encode_message,
    encode_telegram,
    packet_def,
)
from core.language.text import quoted

_PACKET = re.compile(r"(?:(STM)[-_ ]?|(P)(?:acket)?[-_ ]?)?([0-9]{1,3})", re.IGNORECASE)
_NAME = re.compile(r"((?:[A-Za-z_]+(?:\[[0-9]{1,2}\]|\.[0-9]{1,2})\.){0,2})(\w+)")
_EXAMPLE = "stmbench encode --stm 20 STM-15 NID_STMSTATE=FA"

Values = dict[str, Any]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"Example: {_EXAMPLE}"
    parser.add_argument(
        "words",
        nargs="*",
        metavar="WORD",
        help="a packet (STM-15, P41), then its values (NID_STMSTATE=FA, items.0.X_VALUE=120); header values come first",
    )
    parser.add_argument("--stm", metavar="NID_STM", help="the STM that sends or receives the message")
    parser.add_argument("--balise", action="store_true", help="build a balise telegram instead of an STM message")
    parser.add_argument("--defaults", action="store_true", help="give a legal value to each variable that is left out")
    parser.add_argument("--illegal", action="store_true", help="allow spare values, wrong lengths and wrong counts")
    parser.add_argument("--padding", type=int, choices=(0, 1), default=0, help="the bit that fills a message up")
    parser.add_argument("--file", metavar="FILE", help="encode what decode --json printed; - is standard input")
    parser.add_argument("--list", action="store_true", help="list the packets, or the variables of those named")
    parser.add_argument("--json", action="store_true", help="print the result as decode --json does")


def run(args: argparse.Namespace) -> int:
    if args.list:
        show("\n".join(_listing(args)))
        return 0
    if args.file is not None and args.words:
        raise InputError("give either packets or --file, not both")
    try:
        results = [_encode(args, args.balise, *_parse_words(args))] if args.file is None else _encode_file(args)
    except EncodeError as error:
        raise InputError(str(error)) from None
    for decoded in results:
        print(json.dumps(as_json(decoded)) if args.json else decoded.data.hex())
    return 0


def _encode(args: argparse.Namespace, telegram: bool, header: Values, packets: list[tuple[int, Values]]) -> Decoded:
    strict = not args.illegal
    if telegram:
        if args.stm is not None or args.padding:
            raise EncodeError("--stm and --padding are for messages; a telegram has neither")
        return decode_telegram(encode_telegram(header, packets, strict=strict))
    for key in header:
        if key not in ("NID_STM", "L_MESSAGE"):
            raise EncodeError(f"{quoted(key)} is not in the header of a message; name its packet before it")
    nid_stm = header.get("NID_STM") if args.stm is None else args.stm
    if nid_stm is None:
        raise EncodeError(f"the message needs its NID_STM, as in: {_EXAMPLE}")
    length = header.get("L_MESSAGE")
    return decode_message(encode_message(nid_stm, packets, strict=strict, length=length, padding=args.padding))


def _packet(word: str, telegram: bool) -> PacketDef:
    found = _PACKET.fullmatch(word)
    if found is None or int(found[3]) > 255:
        raise InputError(f"{quoted(word)} is neither a packet, such as STM-15 or P41, nor NAME=VALUE")
    if found[1 if telegram else 2]:
        raise InputError(f"{word} is an STM packet; leave out --balise" if telegram else f"{word} needs --balise")
    return packet_def(int(found[3]), telegram)


def _parse_words(args: argparse.Namespace) -> tuple[Values, list[tuple[int, Values]]]:
    if not args.words:
        raise InputError(f"nothing to encode; try: {_EXAMPLE}")
    header: Values = {}
    packets: list[tuple[PacketDef, Values]] = []
    for word in args.words:
        name, equals, value = word.partition("=")
        if equals:
            _assign(packets[-1][1] if packets else header, name, value)
        else:
            packets.append((_packet(word, args.balise), {}))
    if args.defaults:
        return header, [(each.nid, _with_defaults(each, values, {})) for each, values in packets]
    return header, [(each.nid, values) for each, values in packets]


def _assign(values: Values, name: str, value: str) -> None:
    found = _NAME.fullmatch(name)
    if found is None:
        raise InputError(f"{quoted(name)} is not a name such as NID_STMSTATE or items.0.X_VALUE")
    for key, digits in re.findall(r"([A-Za-z_]+)[\[.]([0-9]+)", found[1]):
        entries, index = values.setdefault(key.lower(), []), int(digits)
        if index > len(entries):
            raise InputError(f"{name} comes before entry {len(entries)} of {key}; entries count from 0")
        if index == len(entries):
            entries.append({})
        values = entries[index]
    if found[2].upper() in values:
        raise InputError(f"{name} is given twice")
    values[found[2].upper()] = value


def _with_defaults(owner: PacketDef | Iteration, given: Values, outer: Values) -> Values:
    """Whatever was given stays, so that the encoder still sees, and names, a misspelt variable."""
    try:
        values = given | default_values(owner, outer | given)
    except ValueError as error:
        raise EncodeError(f"{owner.name if isinstance(owner, PacketDef) else owner.key}: {error}") from None
    nodes = list(owner.layout if isinstance(owner, PacketDef) else owner.body)
    for node in nodes:
        if isinstance(node, Conditional):
            nodes += node.body
        elif isinstance(node, Iteration) and node.key in given:
            own = {each.key for each in node.body if isinstance(each, Var)}
            inherited = {key: values[key] for key in _qualifiers(node.body) - own if key in values}
            values[node.key] = [_with_defaults(node, entry, inherited) for entry in given[node.key]]
    return values


def _qualifiers(nodes: tuple[Node, ...]) -> set[str]:
    return {node.key for node in nodes if isinstance(node, Conditional)}


def _encode_file(args: argparse.Namespace) -> list[Decoded]:
    text, name = read_input(args.file), source_name(args.file)
    results, position, line = [], 0, 1
    decoder, blank = json.JSONDecoder(), re.compile(r"\s*")
    while gap := blank.match(text, position):
        line += gap[0].count("\n")
        if gap.end() == len(text):
            break
        try:
            entry, position = decoder.raw_decode(text, gap.end())
            results.append(_encode_entry(args, entry))
        except json.JSONDecodeError as error:
            raise InputError(f"{name}, line {error.lineno}, column {error.colno}: not JSON ({error.msg})") from None
        except EncodeError as error:
            raise InputError(f"{name}, line {line}: {error}") from None
        except (RecursionError, ValueError):
            raise InputError(f"{name}, line {line}: nested too deeply, or a number is too long") from None
        line += text.count("\n", gap.end(), position)
    if not results:
        raise InputError(f"{name} holds no message")
    return results


def _encode_entry(args: argparse.Namespace, entry: Any) -> Decoded:
    header, packets = (entry.get("header", {}), entry.get("packets")) if isinstance(entry, dict) else (None, None)
    if not (
        isinstance(header, dict)
        and isinstance(packets, list)
        and all(isinstance(each, dict) and "nid" in each for each in packets)
    ):
        raise EncodeError('expected an object with "header" and "packets", each packet with "nid" and "values"')
    # Lengths are worked out afresh, so that edited values fit. That must not quietly mend a broken message.
    findings = entry["findings"] if isinstance(entry.get("findings"), list) else []
    if not args.illegal and any(isinstance(each, dict) and each.get("severity") == "error" for each in findings):
        raise EncodeError("this was decoded with errors; add --illegal to encode what could be read")
    header.pop("L_MESSAGE", None)
    telegram = args.balise or entry.get("kind") == "telegram"
    return _encode(args, telegram, header, [(each["nid"], each.get("values", {})) for each in packets])


def _listing(args: argparse.Namespace) -> Iterator[str]:
    if not args.words:
        for each in (TELEGRAM_PACKETS if args.balise else MESSAGE_PACKETS).values():
            yield f"{f'P{each.nid}' if args.balise else each.name:<9}{each.title}"
    for word in args.words:
        each = _packet(word, args.balise)
        yield f"{each.name}: {each.title} ({each.clause})"
        yield from _outline(each.layout, "  ", "")


def _outline(nodes: tuple[Node, ...], indent: str, prefix: str) -> Iterator[str]:
    for node in nodes:
        if isinstance(node, Conditional):
            yield f"{indent}if {node.condition}:"
            yield from _outline(node.body, indent + "  ", prefix)
        elif isinstance(node, Iteration):
            yield f"{indent}up to {node.maximum} {node.key}, N from 0:"
            yield from _outline(node.body, indent + "  ", f"{prefix}{node.key}.N.")
        elif not (isinstance(node, Var) and node.computed):
            if isinstance(node, Var):
                takes = _legal_values(node.variable)
            elif isinstance(node, Rest):
                takes = "0 and 1, or hex after 0x"
            else:
                takes = f"{'text' if isinstance(node, Text) else 'hex'}, up to {node.maximum} bytes"
            yield f"{indent + prefix + node.key:<33} {node.variable.description}: {takes}"


def _legal_values(variable: Variable) -> str:
    labels = [f"{label}={raw}" for raw, label in variable.labels.items()]
    if variable.enumerated:
        return " ".join(labels)
    unit = f" in steps of {variable.step:g} {variable.unit}".rstrip() if variable.unit or variable.step != 1 else ""
    if variable.form == "distance":
        unit = " in steps of Q_SCALE"
    return " ".join([f"{variable.minimum} to {variable.maximum}{unit}" + ("," if labels else ""), *labels])
