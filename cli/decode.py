"""stmbench decode: hex to fields, meanings and findings."""

import argparse
import itertools
import json
import sys
from collections.abc import Iterable, Iterator
from typing import Any, Literal

from core.encoding import evident_encoding
from core.errors import InputError
from core.language import (
    Decoded,
    Field,
    Finding,
    HexError,
    decode_message,
    parse_hex,
    parse_telegram,
    read_telegram,
    split_messages,
    visible,
)
from core.layers.lone import layer_of, lone_telegram
from core.monitor import lone_findings, message_findings
from core.trace.events import TAKEN
from core.views.adaptor import is_serial_frame, pasted_message
from core.views.layer_tree import telegram_nodes
from core.views.nodes import Node
from core.views.telegrams import message_of, telegram_text

MAX_FILE_BYTES = 32 * 1024 * 1024


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "hex", nargs="*", metavar="HEX", help="one message, frame or telegram; put it in quotes if it has spaces"
    )
    parser.add_argument("--file", metavar="FILE", help="a file with one message a line, or - for standard input")
    parser.add_argument("--balise", action="store_true", help="read balise telegrams, shaped or not, in hex or base64")
    parser.add_argument(
        "--layer",
        choices=("fdl", "sll", "message", "adaptor"),
        help="the lowest layer in the bytes, if they do not prove it; adaptor is a test message of SUBSET-094",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object for each message")


def run(args: argparse.Namespace) -> int:
    if args.balise and args.layer:
        raise InputError("--layer is for the STM bus, and does not go with --balise")
    decode = read_telegram if args.balise else decode_message
    status = 0
    messages = _messages(args)
    for index, data in enumerate(messages):
        if args.layer == "adaptor" or (not args.layer and not args.balise and is_serial_frame(data)):
            status |= _show_test_message(data, args.json, "\n" if index else "")
            continue
        layer = "message" if args.balise else args.layer or layer_of(data)
        if layer != "message":
            status |= _show_layers(data, layer, args.json, "\n" if index else "")
            continue
        decoded = decode(data)
        findings = (*decoded.findings, *message_findings(decoded))
        if args.json:
            print(json.dumps(as_json(decoded, findings)))
        else:
            show(("\n" if index else "") + "\n".join(_describe(decoded, findings)))
        status |= any(finding.severity == "error" for finding in findings)
    if len(args.hex) > 1 and all(len(data) == 1 for data in messages[: len(args.hex)]):
        print("Each argument is one message. To decode these bytes as one, put them in quotes.", file=sys.stderr)
    return status


def _show_test_message(data: bytes, json_wanted: bool, before: str) -> int:
    """Print it, and give the exit status."""
    try:
        message = pasted_message(data)
    except ValueError as error:
        raise InputError(str(error)) from None
    if json_wanted:
        print(json.dumps(as_json(message) | {"kind": "adaptor"}))
    else:
        show(before + "\n".join(_describe(message, message.findings)))
    return 0 if message.ok else 1


def _show_layers(data: bytes, layer: Literal["fdl", "sll"], json_wanted: bool, before: str) -> int:
    """Print a frame or a telegram of the bus, and give the exit status."""
    telegram = lone_telegram(data, layer)
    nodes, message, findings = telegram_nodes(telegram), message_of(telegram), lone_findings(telegram)
    if json_wanted:
        facts = {name: getattr(telegram, name) for name in ("source", "target", "sap", "command", "sequence", "status")}
        content = {"hex": data.hex(), "kind": layer, "summary": telegram_text(telegram), **facts}
        content["tree"] = list(map(_node_json, nodes))
        content["message"] = as_json(message) if message else None
        content["findings"] = [
            {"severity": each.severity, "text": each.text, "bit": 0, "clause": each.clause, "code": each.rule}
            for each in findings
        ]
        print(json.dumps(content))
    else:
        rows = list(_node_rows(nodes, 0))
        names, values = (max(len(row[column]) for row in rows) for column in (2, 3))
        lines = [before + telegram_text(telegram), *_hex_lines(data)]
        for start, bits, name, value, meaning in [("bit", "bits", "field", "value", "meaning"), *rows]:
            lines.append(f"  {start:>5} {bits:>4}  {name:<{names}}  {value:>{max(values, 5)}}  {meaning}".rstrip())
        show("\n".join([*lines, *(f"  {each.severity}: {each.text} [{each.clause}]" for each in findings)]))
    return 1 if telegram.status not in TAKEN or any(each.severity == "error" for each in findings) else 0


def _node_json(node: Node) -> dict[str, Any]:
    content = {"name": node.name, "start": node.bits.start, "bits": len(node.bits), "value": node.value}
    return content | {"meaning": node.meaning, "wrong": node.wrong, "children": list(map(_node_json, node.children))}


def _node_rows(nodes: list[Node], depth: int) -> Iterator[tuple[str, str, str, str, str]]:
    for node in nodes:
        place = (str(node.bits.start), str(len(node.bits))) if node.bits else ("", "")
        yield *place, "  " * depth + node.name, node.value, node.meaning
        yield from _node_rows(node.children, depth + 1)


def _hex_lines(data: bytes) -> list[str]:
    return ["  " + data[start : start + 32].hex(" ") for start in range(0, len(data), 32)]


def _messages(args: argparse.Namespace) -> list[bytes]:
    """All input is read before any is decoded, so that a typing mistake never leaves half an answer."""
    parse = parse_telegram if args.balise else parse_hex
    messages = []
    for number, word in enumerate(args.hex, 1):
        try:
            messages.append(parse(word))
        except HexError as error:
            raise InputError(f"argument {number}: {error}") from None
    if args.file is None:
        if not messages:
            raise InputError("nothing to decode: give hex, such as 14060f00cc00, or --file FILE")
        return messages
    found = split_messages(read_input(args.file))
    if not found:
        raise InputError(f"{source_name(args.file)} holds no message")
    for line, text in found:
        try:
            messages.append(parse(text))
        except HexError as error:
            place = f"{source_name(args.file)}, line {line + error.line - 1}, column {error.column}"
            raise InputError(f"{place}: {error.cause}") from None
    return messages


def source_name(name: str) -> str:
    return "standard input" if name == "-" else visible(name)


def read_input(name: str) -> str:
    """The text of a file, or of standard input for "-", however an editor or a shell has encoded it."""
    try:
        if name == "-":
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if sys.stdin else b""
        else:
            with open(name, "rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {source_name(name)}: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{source_name(name)} is larger than {MAX_FILE_BYTES >> 20} MiB; split it")
    encoding = evident_encoding(data) or "utf-8-sig"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.decode("cp1252" if encoding == "utf-8-sig" else encoding, "replace")
    return text.removesuffix("\x1a")  # The end-of-file mark that `copy` adds on Windows.


def show(text: str) -> None:
    """Print, escaping what the console's encoding lacks."""
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))


def as_json(decoded: Decoded, findings: Iterable[Finding] | None = None) -> dict[str, Any]:
    """The object that `--json` prints, and that `stmbench encode --file` reads back."""
    return {
        "hex": decoded.data.hex(),
        "kind": "telegram" if decoded.telegram else "message",
        "summary": decoded.summary,
        "header": decoded.header,
        "packets": [{"nid": each.nid, "name": each.name, "values": each.values} for each in decoded.packets],
        "fields": [
            {"name": each.name, "bits": each.bits, "raw": each.raw, "start": each.start, "meaning": each.meaning}
            for each in decoded.fields
        ],
        "findings": [
            {"severity": each.severity, "text": each.text, "bit": each.bit, "clause": each.clause, "code": each.code}
            for each in (decoded.findings if findings is None else findings)
        ],
    }


def _describe(decoded: Decoded, findings: Iterable[Finding]) -> Iterator[str]:
    yield decoded.summary
    yield from _hex_lines(decoded.data)
    groups = [("Header", list(_rows(decoded.header_fields)))] if decoded.header else []
    groups += [(f"{packet.name}: {packet.title}", list(_rows(packet.fields))) for packet in decoded.packets]
    width = max((len(row[2]) for _, rows in groups for row in rows), default=0)
    yield f"  {'bit':>5} {'bits':>4}  {'variable':<{width}}  {'raw':>10}  meaning"
    for title, rows in groups:
        yield f"  {title}"
        for start, bits, name, raw, meaning in rows:
            yield f"  {start:>5} {bits:>4}  {name:<{width}}  {raw:>10}  {'' if meaning == raw else meaning}".rstrip()
    for finding in findings:
        yield f"  {finding.severity}: {finding.text} [{finding.clause}]"


def _rows(fields: Iterable[Field]) -> Iterator[tuple[int, int, str, str, str]]:
    """One row for each variable; the bytes of a text or of opaque data share one."""
    for path, group in itertools.groupby(fields, key=lambda field: field.path):
        run = list(group)
        first = run[0]
        name = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path)[1:]
        raw, meaning = str(first.raw), first.meaning
        if first.variable.form.endswith("text"):
            text = bytes(field.raw for field in run).decode("utf-8", "surrogateescape")
            raw, meaning = "", f'"{visible(text)}"'
        elif first.variable.form == "characters" or first.bits > 32:
            raw, meaning = "", " ".join(each.meaning for each in run)
        elif first.variable.form == "hex":
            raw = ""
            meaning = " ".join(f"{each.raw:02x}" if each.bits == 8 else f"0b{each.raw:0{each.bits}b}" for each in run)
        yield first.start, sum(field.bits for field in run), name, raw, meaning
