// The parameters that QuickDraw's signatures share.

import { type Field, i16, ptr } from "../../emulator/media/fields.ts";
import { type ArgumentType, arg, type Parameter, ref } from "../kernel/parameters.ts";
import { point, Rect, type Rectangle } from "./records.ts";

type In<Given, Received = Given> = Parameter<string, Given, Received, "in", undefined>;

export const word = (name: string): In<number> => arg(name, i16);
export const pointer = (name: string): In<number> => arg(name, ptr);

/** A record that is read at once, since the call may move the block that holds it. */
export const copied = <Live, Put, Plain>(field: Field<Live, Put, Plain>): ArgumentType<Put | number, Plain> => ({
  ...ref(field),
  receive: (bits, memory) => field.copy(memory, bits >>> 0),
});
export const rectangle = (name: string): In<Rectangle | number, Rectangle> => arg(name, copied(Rect));

export const rect = rectangle("r");
export const pt = arg("pt", point);
export const hv = [word("h"), word("v")] as const;
export const edges = [word("left"), word("top"), word("right"), word("bottom")] as const;
export const fromTo = [rectangle("srcRect"), rectangle("dstRect")] as const;
export const [port, rgn, id] = [pointer("port"), pointer("rgn"), word("id")];
