import type { Gesture } from "../protocol.ts";
import { byId, element } from "./dom.ts";

/** By their places on the computer's keyboard, whatever its layout: the home row is the white keys. */
const KEYS = [..."AWSEDFTGYHUJKOL"];
const NAMES = ["C", "C♯", "D", "D♯", "E", "F", "F♯", "G", "G♯", "A", "A♯", "B"];

/** The piano, by pointer, by letters, and by Space or Return on a key that has the focus. */
export function buildKeyboard(onGesture: (gesture: Gesture) => void): void {
  const octave = byId<HTMLSelectElement>("octave");
  const sounding = new Map<number, number>();

  function set(index: number, down: boolean): void {
    const note = sounding.get(index);
    if (down === (note !== undefined)) return;
    buttons[index].classList.toggle("down", down);
    if (note === undefined) sounding.set(index, Number(octave.value) + index);
    else sounding.delete(index);
    onGesture(note === undefined ? { down: Number(octave.value) + index } : { up: note });
  }

  const buttons = KEYS.map((letter, index) => {
    const name = NAMES[index % 12];
    const button = element(
      "button",
      {
        type: "button",
        className: name.length > 1 ? "black" : "white",
        ariaLabel: `${name}, key ${letter}`,
        tabIndex: index === 0 ? 0 : -1,
      },
      letter,
    );
    button.onpointerdown = (): void => set(index, true);
    button.onpointerup = button.onpointerleave = button.onpointercancel = (): void => set(index, false);
    button.onkeydown = button.onkeyup = ({ key, type }): void => {
      if (key === " " || key === "Enter") set(index, type === "keydown");
      else if (type === "keydown" && /^Arrow(Left|Right)$/.test(key))
        buttons[index + (key === "ArrowLeft" ? -1 : 1)]?.focus();
    };
    return button;
  });
  byId("piano").append(...buttons);

  function letter(event: KeyboardEvent): void {
    const index = KEYS.findIndex((key) => event.code === `Key${key}`);
    const typing = event.target instanceof HTMLElement && event.target.matches("input[type=text], select");
    const taken = typing || event.ctrlKey || event.metaKey || event.altKey;
    if (index >= 0 && !(taken && event.type === "keydown")) set(index, event.type === "keydown");
  }
  addEventListener("keydown", letter);
  addEventListener("keyup", letter);
  addEventListener("blur", () => {
    for (const index of sounding.keys()) set(index, false);
  });
}
