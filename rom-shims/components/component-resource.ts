import type { Values } from "../../emulator/media/record.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import { OSErr, ToolboxError } from "../kernel/os-errors.ts";
import type { Managers } from "../managers.ts";
import type { ComponentSource, Label } from "./component-source.ts";
import {
  ComponentPlatformInfo,
  ComponentRegisterFlags,
  ComponentResource,
  ComponentResourceExtension,
  type Description,
  platform68k,
  type ResourceSpec,
} from "./records.ts";

type Spec = Values<typeof ResourceSpec>;

const ICON_TYPES = ["ICN#", "icl4", "icl8", "ics#", "ics4", "ics8"];
const EXTENDED_SIZE = ComponentResource.size + ComponentResourceExtension.size;

/** A component that a 'thng' resource describes. It outlives the closing of its file. */
export class ResourceComponent implements ComponentSource {
  readonly description: Description;
  readonly registerFlags: number = 0;
  readonly version?: number;

  private readonly file: { readonly name: string; readonly resources: readonly Resource[] };
  private readonly code: Spec;
  private readonly labels: Record<Label, Spec>;
  /** Undefined once the file has been closed. */
  private refNum: number | undefined;
  private codeHandle = 0;
  private iconFamilyID = 0;

  /** Throws if the resource is cut short, or leads to no 68k code. */
  constructor(
    private readonly toolbox: Managers,
    thing: number,
    private readonly global: boolean,
  ) {
    const { memory, resources, guest } = toolbox;
    const info = resources.info(thing);
    if (!info) throw new ToolboxError(OSErr.resNotFound, "RegisterComponentResource");
    resources.load(thing);
    const [start, size] = [memory.deref(thing), memory.getHandleSize(thing)];
    if (size < ComponentResource.size) throw new ToolboxError(OSErr.paramErr, "RegisterComponentResource");

    const parts = ComponentResource.copy(guest.bus, start);
    this.description = parts.cd;
    this.code = parts.component;
    this.labels = { name: parts.componentName, info: parts.componentInfo, icon: parts.componentIcon };
    this.refNum = info.refNum;
    this.file = resources.contents(info.refNum);

    if (size >= EXTENDED_SIZE) {
      const extension = ComponentResourceExtension.copy(guest.bus, start + ComponentResource.size);
      this.registerFlags = extension.componentRegisterFlags;
      this.iconFamilyID = extension.componentIconFamily;
      this.version = extension.componentVersion;
    }
    if (this.registerFlags & ComponentRegisterFlags.componentHasMultiplePlatforms) {
      const platform = this.platformFor68k(start + EXTENDED_SIZE, start + size);
      this.description.componentFlags = platform.componentFlags;
      this.code = platform.component;
    }
    if (this.bytesOf(this.code).length === 0) throw new ToolboxError(OSErr.resNotFound, "RegisterComponentResource");
  }

  load(): number {
    const { memory, resources } = this.toolbox;
    const { resType, resID } = this.code;
    const system = this.global;
    const resource = this.refNum === undefined ? 0 : resources.get(resType, resID, { system, only: this.refNum });
    this.codeHandle = resource || memory.handleFrom(this.bytesOf(this.code), { system });
    memory.lock(this.codeHandle);
    return memory.deref(this.codeHandle);
  }

  /** A resource stays loaded, since another component may have the same code. */
  unload(): void {
    const { memory, resources } = this.toolbox;
    if (!resources.info(this.codeHandle)) memory.disposeHandle(this.codeHandle);
    this.codeHandle = 0;
  }

  label(which: Label): Uint8Array {
    return this.bytesOf(this.labels[which]);
  }

  iconFamily(): Resource[] {
    return this.file.resources.filter(
      ({ type, id }) => id !== 0 && id === this.iconFamilyID && ICON_TYPES.includes(type),
    );
  }

  openResFile(): number {
    return this.toolbox.resources.open(this.file.name, [...this.file.resources]);
  }

  /** A resource file is about to be closed. */
  letGoOf(refNum: number): void {
    const { resources } = this.toolbox;
    if (refNum !== this.refNum) return;
    this.refNum = undefined;
    if (this.codeHandle !== 0 && resources.info(this.codeHandle)) resources.detach(this.codeHandle);
  }

  private bytesOf({ resType, resID }: Spec): Uint8Array {
    return this.file.resources.find(({ type, id }) => type === resType && id === resID)?.data ?? new Uint8Array();
  }

  private platformFor68k(list: number, end: number): Values<typeof ComponentPlatformInfo> {
    const { bus } = this.toolbox.guest;
    const { size } = ComponentPlatformInfo;
    const count = list + 4 <= end ? Math.min(bus.read32(list), Math.floor((end - list - 4) / size)) : 0;
    for (let index = 0; index < count; index++) {
      const platform = ComponentPlatformInfo.copy(bus, list + 4 + index * size);
      if (platform.platformType === platform68k) return platform;
    }
    throw new ToolboxError(OSErr.componentDontRegister, "RegisterComponentResource");
  }
}
