import { describe, expect, test } from "vitest";
import { concat } from "../../../emulator/media/bytes.ts";
import { pascalBytes } from "../../../emulator/media/mac-roman.ts";
import { ModalFilter, SoundProc, UserItemProc } from "../../../rom-shims/dialogs/routines.ts";
import { words } from "../../bytes.ts";
import { resource } from "../fixtures.ts";
import { desktop, TRUE } from "./fixtures.ts";

const item = (top: number, type: number, text: string) =>
  concat([words(0, 0, top, 10, top + 16, 90), Uint8Array.of(type), pascalBytes(text)]);
const ITEMS = concat([
  words(4),
  item(0, 4, "OK"),
  item(20, 4, "Cancel"),
  item(40, 136, "Hello ^1"),
  item(60, 144, "xy"),
  item(80, 0, ""),
]);
const [A, B, RETURN, TAB, DELETE] = [0x00, 0x0b, 0x24, 0x30, 0x33];

function withResources() {
  const parts = desktop();
  parts.managers.resources.open("File", [
    resource("DITL", 1, ITEMS),
    resource("DLOG", 1, words(100, 100, 200, 300, 1, TRUE, 0, 0, 0, 1, 0)),
    resource("ALRT", 1, words(100, 100, 200, 300, 1, 0xfe51)),
  ]);
  return parts;
}

function withDialog() {
  const parts = withResources();
  const dialog = parts.pointer(0xa97c, 1, 0n, -1n); // GetNewDialog
  const [hit, handle, text] = [parts.variable(), parts.variable(), parts.variable()];
  const modal = (filter = 0) => {
    parts.call(0xa991, BigInt(filter), hit.address);
    return hit.word();
  };
  const textOf = (number: number) => {
    parts.call(0xa98d, dialog, number, text.address, handle.address, text.address); // GetDialogItem
    parts.call(0xa990, handle.long(), text.address); // GetDialogItemText
    return text.text();
  };
  return { ...parts, dialog, modal, textOf };
}

test("ModalDialog edits the field, passes over disabled items, and takes Return for item 1", () => {
  const { strike, click, modal, textOf } = withDialog();
  strike(A, TAB, B, A, A, DELETE);
  click(120, 145);
  click(120, 125);
  strike(RETURN);
  expect([modal(), modal(), textOf(4)]).toEqual([2, 1, "ba"]);
});

test("the filter sees each event first, and a user item is called in the dialog's port for an update", () => {
  const { mac, managers, call, modal, dialog, memory } = withDialog();
  const seen: unknown[] = [];
  const draw = mac.procPtr(UserItemProc, (window, number) => {
    seen.push([window, number, managers.desktop.graphics.ports.current.address]);
  });
  call(0xa98e, dialog, 5, 0, BigInt(draw), [80, 10, 96, 90]); // SetDialogItem
  const filter = mac.procPtr(ModalFilter, (_, event, hit) => {
    seen.push(memory.read16(event));
    hit.value = 9;
    return memory.read16(event) === 0;
  });
  expect(modal(filter)).toBe(9);
  expect(seen).toEqual([8, 6, [Number(dialog), 5, Number(dialog)], 0]);
});

test("a dialog gives back all its handles", () => {
  const { managers, call, pointer, dialog } = withDialog();
  const handles = () => [...managers.memory.blocks()].filter(({ kind }) => kind === "handle").length;
  call(0xa983, dialog); // DisposeDialog
  const before = handles();
  call(0xa983, pointer(0xa97c, 1, 0n, -1n));
  expect(handles()).toBe(before);
});

test("an alert goes through its stages, and is reported with ParamText's words", () => {
  const { mac, managers, call, word, strike } = withResources();
  const [sounds, said]: unknown[][] = [[], []];
  managers.desktop.onAlert = (text) => said.push(text);
  call(0xa98c, BigInt(mac.procPtr(SoundProc, (sound) => void sounds.push(sound)))); // ErrorSound
  call(0xa98b, "", "world", "", "");
  strike(RETURN, RETURN, RETURN, RETURN);
  expect([1, 2, 3, 4, 5].map(() => word(0xa986, 1, 0n))).toEqual([-1, 1, 2, 2, 2]);
  expect([sounds, said]).toEqual([[1, 1, 2, 3, 3], Array(4).fill("Hello world")]);
});

test("a modeless dialog takes its clicks through DialogSelect", () => {
  const { click, nextEvent, event, word, variable, dialog } = withDialog();
  const [which, hit] = [variable(), variable()];
  click(120, 125);
  nextEvent(2);
  const record = BigInt(event.address);
  expect([word(0xa97f, record), word(0xa980, record, which.address, hit.address)]).toEqual([TRUE, TRUE]);
  expect([which.long(), hit.word()]).toEqual([dialog, 2]);
});

describe("text", () => {
  test("TextEdit breaks lines after spaces, and cuts and pastes", () => {
    const { mac, managers, call, pointer, deref, wordsAt } = desktop();
    const hTE = pointer(0xa9d2, [0, 0, 99, 60], [0, 0, 99, 60]); // ten characters wide
    call(0xa9cf, BigInt(mac.newPtr(new TextEncoder().encode("one two three\rfour"))), 18n, hTE); // TESetText
    expect(wordsAt(deref(hTE) + 94, 5)).toEqual([3, 0, 8, 14, 18]);
    call(0xa9d1, 0n, 4n, hTE); // TESetSelect
    call(0xa9d6, hTE); // TECut
    call(0xa9d1, 4n, 4n, hTE);
    call(0xa9db, hTE); // TEPaste
    expect(new TextDecoder().decode(managers.memory.bytesOf(Number(pointer(0xa9cb, hTE))))).toBe("two one three\rfour");
  });

  test("a styled record takes text and has a height", () => {
    const { call, pointer } = desktop();
    const hTE = pointer(0xa83e, [0, 0, 99, 60], [0, 0, 99, 60]); // TEStyleNew
    call(0xa83d, [0x610d, 0x620d, 0x6300], 5n, 0n, hTE, 7); // TEStyleInsert of three lines
    expect(pointer(0xa83d, 32767n, 0n, hTE, 9)).toBe(33n); // TEGetHeight
  });

  test("there is no printer", () => {
    const { call, word } = desktop();
    call(0xa8fd, 0xc8000000n); // PrOpen
    expect(word(0xa8fd, 0xba000000n)).toBe(-43); // PrError
  });

  test("the scrap keeps items by type", () => {
    const { pointer, variable, toolbox } = desktop();
    const [TEXT, PICT, destination] = [0x54455854n, 0x50494354n, toolbox.NewHandle(0)];
    const offset = variable();
    pointer(0xa9fc); // ZeroScrap
    pointer(0xa9fe, 3n, PICT, "ab");
    expect(pointer(0xa9fd, 0n, TEXT, offset.address)).toBe(BigInt(-102 >>> 0)); // noTypeErr
    pointer(0xa9fe, 5n, TEXT, "abcd");
    expect([pointer(0xa9fd, BigInt(destination), TEXT, offset.address), offset.long()]).toEqual([5n, 20n]);
    expect(toolbox.GetHandleSize(destination)).toBe(5);
  });
});

describe("the recording dialog", () => {
  const record = (
    filter: Parameters<ReturnType<typeof desktop>["mac"]["procPtr"]>[1],
    parts: ReturnType<typeof desktop>,
  ) => parts.mac.input.SndRecord(parts.mac.procPtr(ModalFilter, filter), (60 << 16) | 40, "best", 0);

  test("is in front at its corner, and a script's clicks go through the filter", () => {
    const parts = desktop("lc");
    const { mac, memory, toolbox, wordsAt } = parts;
    const seen: unknown[] = [];
    mac.input.scriptDialog(["record", 0.5, "save"]);
    const sound = record((dialog, event) => {
      if (memory.read16(event) === 1) seen.push([dialog === memory.read32(0x9d6), wordsAt(dialog + 8, 2)]);
      return false;
    }, parts);
    expect(seen).toEqual(Array(2).fill([true, [-60, -40]]));
    expect(toolbox.GetHandleSize(sound) / 22_254).toBeCloseTo(0.5, 1);
    expect(memory.read32(0x9d6)).toBe(0);
  });

  test("can be cancelled by its filter", () => {
    const parts = desktop("lc");
    const cancel = (_dialog, _event, hit) => {
      hit.value = 2;
      return parts.mac.seconds > 0.3;
    };
    expect(() => record(cancel, parts)).toThrow(/userCanceledErr/);
    expect(parts.mac.seconds).toBeLessThan(0.5);
  });
});
