export type Label = "name" | "info" | "icon";

/** Where a component's code and labels come from: a resource file, a caller's memory, or TypeScript. */
export interface ComponentSource {
  /** The entry point, for the first instance. It stays valid until `unload`, which follows the last. */
  load(): number;
  unload?(): void;
  /** The name or description as a Pascal string, or the icon. Empty if there is none. */
  label(which: Label): Uint8Array;
  /** The icons that an extended 'thng' names. */
  iconFamily?(): readonly { readonly type: string; readonly data: Uint8Array }[];
  /** Opens the component's resource file afresh, and gives its reference number. */
  openResFile?(): number;
  /** `ComponentRegisterFlags` and the version that goes with them, from an extended 'thng'. */
  readonly registerFlags?: number;
  readonly version?: number;
}
