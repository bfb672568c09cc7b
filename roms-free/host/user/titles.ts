import { didYouMean } from "../../../emulator/near-miss.ts";
import type { Screen, SeenMenuItem } from "./eyes.ts";

/** Titles match whatever their case, their quotation marks and the dots at their end. */
export const plain = (title: string): string =>
  title
    .toLowerCase()
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[.…\s]+$/, "")
    .replace(/\s+/g, " ")
    .trim();

const pathOf = ({ path, title }: SeenMenuItem): string => [...path, title].map(plain).join(" > ");

export function itemCalled({ items }: Screen, name: string): SeenMenuItem | undefined {
  const wanted = name.split(" > ").map(plain).join(" > ");
  const called = items.filter((item) => ` > ${pathOf(item)}`.endsWith(` > ${wanted}`));
  return called.find(({ enabled }) => enabled) ?? called[0];
}

/** Why a step has found nothing to choose or to press. */
export function explainMiss({ items, windows, modal }: Screen, verb: "menu" | "button", wanted: string): string {
  const titles = {
    menu: items.map(({ title }) => title),
    button: windows.flatMap(({ buttons }) => buttons.map(({ title }) => title)),
  };
  const same = titles[verb].find((title) => title && plain(title) === plain(wanted));
  if (same) {
    const obstacle = modal ? "a dialog has to be answered first" : "the program is not taking events";
    return `could not be done: ${same} is disabled, or ${obstacle}.`;
  }
  for (const other of ["menu", "button"] as const) {
    const longer = titles[other].find((title) => title && plain(title).includes(plain(wanted)));
    if (longer) return `matches nothing. Did you mean ${other} ${longer}?`;
  }
  return `matches nothing.${didYouMean(wanted, titles[verb])}`;
}
