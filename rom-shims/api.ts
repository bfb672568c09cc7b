// The Toolbox as an editor shows it. tests/api/agreement.ts holds these types to the signatures.

import type { CntrlParam, IOParam } from "./devices/records.ts";
import type { FInfo, FileParam, FSSpec } from "./files/records.ts";
import type { CopyOf, FieldsOf, ViewOf, WithExact } from "./kernel/api-types.ts";
import type { Box } from "./kernel/parameters.ts";
import type { InitZoneParam } from "./memory/records.ts";
import type { DateTimeRec } from "./utilities/calendar.ts";
import type { Int64Bit } from "./utilities/fixed-point.ts";
import type { SysEnvRec } from "./utilities/gestalt.ts";

type CntrlParamFields = FieldsOf<typeof CntrlParam>;
type CntrlParamView = ViewOf<typeof CntrlParam>;
type DateTimeRecFields = FieldsOf<typeof DateTimeRec>;
type DateTimeRecView = ViewOf<typeof DateTimeRec>;
type FInfoFields = FieldsOf<typeof FInfo>;
type FInfoValues = CopyOf<typeof FInfo>;
type FInfoView = ViewOf<typeof FInfo>;
type FSSpecFields = FieldsOf<typeof FSSpec>;
type FSSpecValues = CopyOf<typeof FSSpec>;
type FSSpecView = ViewOf<typeof FSSpec>;
type FileParamFields = FieldsOf<typeof FileParam>;
type FileParamView = ViewOf<typeof FileParam>;
type IOParamFields = FieldsOf<typeof IOParam>;
type IOParamView = ViewOf<typeof IOParam>;
type InitZoneParamFields = FieldsOf<typeof InitZoneParam>;
type InitZoneParamView = ViewOf<typeof InitZoneParam>;
type Int64BitFields = FieldsOf<typeof Int64Bit>;
type Int64BitValues = CopyOf<typeof Int64Bit>;
type Int64BitView = ViewOf<typeof Int64Bit>;
type SysEnvRecFields = FieldsOf<typeof SysEnvRec>;
type SysEnvRecView = ViewOf<typeof SysEnvRec>;

export type ToolboxTraps = WithExact<Calls, ExactCalls>;

interface Calls {
  /** Makes a heap zone where a parameter block says, and makes it the current one. Returns an OSErr. */
  InitZone(pb: number | InitZoneParamFields | InitZoneParamView): number;
  /** The address of the zone that new blocks come from. May throw a `ToolboxError`. */
  GetZone(): number;
  /** Chooses the zone that new blocks come from. Returns an OSErr. */
  SetZone(zone: number): number;
  /** Moves the end of the application heap, but never beyond where it was at start-up. Returns an OSErr. */
  SetApplLimit(limit: number): number;
  /** Asks for the application heap to grow to its limit, which it has reached from the start. Returns an OSErr. */
  MaxApplZone(): number;
  /** Adds a block of master pointers to the current zone. Returns an OSErr. */
  MoreMasters(): number;
  /** Sets the function that is asked to free memory when the current zone is full. Returns an OSErr. */
  SetGrowZone(gz: ((cbNeeded: number) => number) | number): number;
  /** The address of a new block that never moves. May throw a `ToolboxError`. */
  NewPtr(size: number): number;
  /** Frees a block from `NewPtr`. Returns an OSErr. */
  DisposePtr(p: number): number;
  /** The bytes in a block from `NewPtr`, or a negative OSErr. */
  GetPtrSize(p: number): number;
  /** Resizes a block from `NewPtr`, where it lies. Returns an OSErr. */
  SetPtrSize(block: number, size: number): number;
  /** The zone that a block from `NewPtr` is in. May throw a `ToolboxError`. */
  PtrZone(address: number): number;
  /** The handle of a new block that may move. May throw a `ToolboxError`. */
  NewHandle(size: number): number;
  /** A new handle that has no block yet. May throw a `ToolboxError`. */
  NewEmptyHandle(): number;
  /** Frees a handle and its block. Returns an OSErr. */
  DisposeHandle(h: number): number;
  /** The bytes in a handle's block, or a negative OSErr. */
  GetHandleSize(h: number): number;
  /** Resizes a handle's block, which may move. Returns an OSErr. */
  SetHandleSize(block: number, size: number): number;
  /** The zone that a handle belongs to. May throw a `ToolboxError`. */
  HandleZone(address: number): number;
  /** Gives a handle a new block, in place of any that it had. Returns an OSErr. */
  ReallocateHandle(block: number, size: number): number;
  /** The handle whose block starts at an address; 0 if there is none. */
  RecoverHandle(p: number): number;
  /** Frees a handle's block unless it is locked, and keeps the handle. Returns an OSErr. */
  EmptyHandle(h: number): number;
  /** Moves an unlocked block up, as far as the next one that cannot move. Returns an OSErr. */
  MoveHHi(h: number): number;
  /** Keeps a handle's block from moving. Returns an OSErr. */
  HLock(h: number): number;
  /** Lets a handle's block move again. Returns an OSErr. */
  HUnlock(h: number): number;
  /** Lets a handle's block be thrown away when memory is short. Returns an OSErr. */
  HPurge(h: number): number;
  /** Keeps a handle's block from being thrown away. Returns an OSErr. */
  HNoPurge(h: number): number;
  /** Marks a handle as a resource's. Returns an OSErr. */
  HSetRBit(h: number): number;
  /** Takes the resource mark off a handle. Returns an OSErr. */
  HClrRBit(h: number): number;
  /** A handle's flags: 0x80 locked, 0x40 purgeable, 0x20 a resource. A negative result is an OSErr. */
  HGetState(h: number): number;
  /** Puts back the flags that `HGetState` gave. Returns an OSErr. */
  HSetState(h: number, flags: number): number;
  /** The free bytes of the current zone, in all. */
  FreeMem(): number;
  /** The largest block that compacting the current zone would make room for. */
  MaxBlock(): number;
  /** Purges and compacts. `result` is the largest free block, and `grow` is 0, since no zone grows. */
  MaxMem(): { grow: number; result: number };
  /** The bytes that a purge would leave free: in all, and in one piece. */
  PurgeSpace(): { total: number; contig: number };
  /** Moves blocks together until `size` bytes are free in one piece. Returns the largest piece. */
  CompactMem(size: number): number;
  /** Throws purgeable blocks away until `size` bytes are free in one piece. Returns an OSErr. */
  PurgeMem(size: number): number;
  /** Clears `size` bytes low in the current zone, for a block that will stay locked. Returns an OSErr. */
  ReserveMem(size: number): number;
  /** The bytes left between the stack and the application heap. */
  StackSpace(): number;
  /** Copies `size` bytes, in emulated time. The two ranges may overlap. Returns an OSErr. */
  BlockMove(source: number, to: number, size: number): number;
  /** Replaces the contents of the handle `to` with `size` bytes from an address. Returns an OSErr. */
  PtrToXHand(source: number, to: number, size: number): number;
  /** A new handle with a copy of `size` bytes from an address. May throw a `ToolboxError`. */
  PtrToHand(p: number, size: number): number;
  /** A new handle with a copy of another's contents. May throw a `ToolboxError`. */
  HandToHand(h: number): number;
  /** Appends the contents of the handle `source` to those of `h`. Returns an OSErr. */
  HandAndHand(source: number, h: number): number;
  /** Appends `size` bytes from an address to the handle `to`. Returns an OSErr. */
  PtrAndHand(source: number, to: number, size: number): number;
  /** An address without the flags that 24-bit addressing keeps in its top byte. */
  StripAddress(address: number): number;
  /** Asks that a range stay in RAM. There is no virtual memory, so all of it does. Returns an OSErr. */
  HoldMemory(p: number, size: number): number;
  /** Undoes `HoldMemory`. Returns an OSErr. */
  UnholdMemory(p: number, size: number): number;
  /** Asks that a range stay at one place in RAM. There is no virtual memory, so all of it does. Returns an OSErr. */
  LockMemory(p: number, size: number): number;
  /** Undoes `LockMemory`. Returns an OSErr. */
  UnlockMemory(p: number, size: number): number;
  /** `NewPtr`, filled with zeros. May throw a `ToolboxError`. */
  NewPtrClear(size: number): number;
  /** `NewPtr`, in the system heap. May throw a `ToolboxError`. */
  NewPtrSys(size: number): number;
  /** `NewPtr`, in the system heap and filled with zeros. May throw a `ToolboxError`. */
  NewPtrSysClear(size: number): number;
  /** `NewHandle`, filled with zeros. May throw a `ToolboxError`. */
  NewHandleClear(size: number): number;
  /** `NewHandle`, in the system heap. May throw a `ToolboxError`. */
  NewHandleSys(size: number): number;
  /** `NewHandle`, in the system heap and filled with zeros. May throw a `ToolboxError`. */
  NewHandleSysClear(size: number): number;
  /** The free bytes of the system heap, in all. */
  FreeMemSys(): number;
  /** `BlockMove`, for bytes that are not code. Returns an OSErr. */
  BlockMoveData(source: number, to: number, size: number): number;
  /** The result code of the latest Resource Manager call. */
  ResError(): number;
  /** The reference number of the resource file where searches start. */
  CurResFile(): number;
  /** Chooses the resource file where searches start. */
  UseResFile(refNum: number): void;
  /** Writes a resource file's changes to disk. */
  UpdateResFile(refNum: number): void;
  /** Writes a resource file's changes, frees its resources and closes it. */
  CloseResFile(refNum: number): void;
  /** With `false`, calls that get a resource leave its data on disk. */
  SetResLoad(load: boolean): void;
  /** A resource's handle, by type and ID; 0 if there is none. */
  GetResource(theType: string, theID: number): number;
  /** `GetResource`, in the current file alone. */
  Get1Resource(theType: string, theID: number): number;
  /** `GetResource`, for resources that a Macintosh may keep in ROM. */
  RGetResource(theType: string, theID: number): number;
  /** A resource's handle, by type and name; 0 if there is none. */
  GetNamedResource(theType: string, name: string | number): number;
  /** `GetNamedResource`, in the current file alone. */
  Get1NamedResource(theType: string, name: string | number): number;
  /** The handle of one of a type's resources. The first is number 1. */
  GetIndResource(theType: string, index: number): number;
  /** `GetIndResource`, in the current file alone. */
  Get1IndResource(theType: string, index: number): number;
  /** The handle of a 'STR ' resource; 0 if there is none. */
  GetString(theID: number): number;
  /** How many resources of a type the open files have. */
  CountResources(theType: string): number;
  /** How many resources of a type the current file has. */
  Count1Resources(theType: string): number;
  /** How many types of resource the open files have. */
  CountTypes(): number;
  /** How many types of resource the current file has. */
  Count1Types(): number;
  /** One of the open files' types of resource. The first is number 1. */
  GetIndType(index: number): string;
  /** `GetIndType`, in the current file alone. */
  Get1IndType(index: number): string;
  /** An ID that no resource of a type has, in any open file. */
  UniqueID(theType: string): number;
  /** An ID that no resource of a type has, in the current file. */
  Unique1ID(theType: string): number;
  /** Reads a resource's data in, if it is not in memory. */
  LoadResource(theResource: number): void;
  /** Frees a resource's handle and data. */
  ReleaseResource(theResource: number): void;
  /** Makes a resource's handle an ordinary one, which outlasts its file. */
  DetachResource(theResource: number): void;
  /** The reference number of the file that a resource is from: 0 for the System file, -1 if it is no resource. */
  HomeResFile(theResource: number): number;
  /** A resource's length in its file, in bytes; -1 if it is no resource. */
  GetResourceSizeOnDisk(theResource: number): number;
  /** The same as `GetResourceSizeOnDisk`. */
  GetMaxResourceSize(theResource: number): number;
  /** A resource's `ResourceAttributes`. */
  GetResAttrs(theResource: number): number;
  /** A resource's ID, type and name. */
  GetResInfo(theResource: number): { theID: number; theType: string; name: string };
  /** Reads `count` bytes of a resource, from `offset` on, into `buffer`. */
  ReadPartialResource(theResource: number, offset: number, buffer: number, count: number): void;
  /** Sets a resource's `ResourceAttributes`. */
  SetResAttrs(theResource: number, attrs: number): void;
  /** Gives a resource an ID, and the Pascal string at `name`. With 0 it keeps its name. */
  SetResInfo(theResource: number, theID: number, name: number): void;
  /** Makes a handle a resource of the current file. */
  AddResource(theData: number, theType: string, theID: number, name: string | number): void;
  /** Takes a resource out of the current file, and leaves its handle. */
  RemoveResource(theResource: number): void;
  /** Marks a resource to be written when its file is updated. */
  ChangedResource(theResource: number): void;
  /** Writes a changed resource to its file now. */
  WriteResource(theResource: number): void;
  /** Writes `count` bytes from `buffer` into a resource, from `offset` on. */
  WritePartialResource(theResource: number, offset: number, buffer: number, count: number): void;
  /** Resizes a resource in its file, and leaves any copy in memory as it is. */
  SetResourceSize(theResource: number, newSize: number): void;
  /** Opens a resource fork by name, and returns its reference number; -1 if that fails. */
  OpenResFile(fileName: string | number): number;
  /** `OpenResFile`, with a volume and a `Permission`. */
  OpenRFPerm(fileName: string | number, vRefNum: number, permission: number): number;
  /** `OpenResFile`, with a volume, a folder and a `Permission`. */
  HOpenResFile(vRefNum: number, dirID: number, fileName: string | number, permission: number): number;
  /** `OpenResFile`, with an `FSSpec` and a `Permission`. */
  FSpOpenResFile(spec: number | FSSpecFields | FSSpecView, permission: number): number;
  /** Gives a file, new if need be, an empty resource map. `ResError` has the outcome. */
  CreateResFile(fileName: string | number): void;
  /** `CreateResFile`, with a volume and a folder. */
  HCreateResFile(vRefNum: number, dirID: number, fileName: string | number): void;
  /** `CreateResFile`, with an `FSSpec`, a creator and a type. */
  FSpCreateResFile(
    spec: number | FSSpecFields | FSSpecView,
    creator: string,
    fileType: string,
    scriptTag?: number,
  ): void;
  /** Links an element to the end of the queue at `header`. Returns an OSErr. */
  Enqueue(element: number, header: number): number;
  /** Unlinks an element from the queue at `header`. Returns an OSErr. */
  Dequeue(element: number, header: number): number;
  /** Starts the `VBLTask` at an address, which runs when its `vblCount` of ticks is over. Returns an OSErr. */
  VInstall(task: number): number;
  /** Takes a `VBLTask` out of the queue. Returns an OSErr. */
  VRemove(task: number): number;
  /** The ticks since start-up, at about 60 a second. */
  TickCount(): number;
  /** Waits for a number of ticks, and returns the tick count. */
  Delay(numTicks: number): number;
  /** Puts the `TMTask` at an address in the Time Manager's queue. `PrimeTime` starts it. Returns an OSErr. */
  InsTime(task: number): number;
  /** Takes a `TMTask` out of the queue, and leaves its unused time in `tmCount`. Returns an OSErr. */
  RmvTime(task: number): number;
  /** Runs a `TMTask` after `count` milliseconds, or microseconds if it is negative. Returns an OSErr. */
  PrimeTime(task: number, count: number): number;
  /** The microseconds since start-up, in two halves of 32 bits. */
  Microseconds(): { hi: number; lo: number };
  /** Queues the `DeferredTask` at an address, to run when an interrupt ends. Returns an OSErr. */
  DTInstall(task: number): number;
  /** `InsTime`, for a task that repeats without drift. Returns an OSErr. */
  InsXTime(task: number): number;
  /** Opens the driver or file that `ioNamePtr` names, and sets `ioRefNum`. Returns an OSErr. */
  PBOpen(pb: number | IOParamFields | IOParamView): number;
  /** Closes the driver or file `ioRefNum`. Returns an OSErr. */
  PBClose(pb: number | IOParamFields | IOParamView): number;
  /** Reads `ioReqCount` bytes from a driver or file into `ioBuffer`, and waits. Returns an OSErr. */
  PBRead(pb: number | IOParamFields | IOParamView): number;
  /** Writes `ioReqCount` bytes from `ioBuffer` to a driver or file, and waits. Returns an OSErr. */
  PBWrite(pb: number | IOParamFields | IOParamView): number;
  /** Sends a driver the control call `csCode`, and waits. Returns an OSErr. */
  PBControl(pb: number | CntrlParamFields | CntrlParamView): number;
  /** Sends a driver the status call `csCode`, and waits for its answer in `csParam`. Returns an OSErr. */
  PBStatus(pb: number | CntrlParamFields | CntrlParamView): number;
  /** Ends a driver's current and queued requests. Returns an OSErr. */
  PBKillIO(pb: number | IOParamFields | IOParamView): number;
  /** `PBRead` without the wait. The block has to last until `ioResult` is 0 or less. Returns an OSErr. */
  PBReadAsync(pb: number | IOParamFields | IOParamView): number;
  /** `PBWrite` without the wait. The block has to last until `ioResult` is 0 or less. Returns an OSErr. */
  PBWriteAsync(pb: number | IOParamFields | IOParamView): number;
  /** `PBControl` without the wait. The block has to last until `ioResult` is 0 or less. Returns an OSErr. */
  PBControlAsync(pb: number | CntrlParamFields | CntrlParamView): number;
  /** `PBStatus` without the wait. The block has to last until `ioResult` is 0 or less. Returns an OSErr. */
  PBStatusAsync(pb: number | CntrlParamFields | CntrlParamView): number;
  /** `PBRead`, ahead of the driver's queue. Returns an OSErr. */
  PBReadImmed(pb: number | IOParamFields | IOParamView): number;
  /** `PBWrite`, ahead of the driver's queue. Returns an OSErr. */
  PBWriteImmed(pb: number | IOParamFields | IOParamView): number;
  /** `PBControl`, ahead of the driver's queue. Returns an OSErr. */
  PBControlImmed(pb: number | CntrlParamFields | CntrlParamView): number;
  /** `PBStatus`, ahead of the driver's queue. Returns an OSErr. */
  PBStatusImmed(pb: number | CntrlParamFields | CntrlParamView): number;
  /** Gives a driver, by handle or pointer, a place in the unit table under `refNum`. Returns an OSErr. */
  DriverInstall(driver: number, refNum: number): number;
  /** Takes a closed driver out of the unit table. Returns an OSErr. */
  DriverRemove(refNum: number): number;
  /** Opens the data fork of the file that `ioNamePtr` names, and sets `ioRefNum`. Returns an OSErr. */
  PBOpenDF(pb: number | IOParamFields | IOParamView): number;
  /** Opens a file's resource fork as plain bytes, and sets `ioRefNum`. Returns an OSErr. */
  PBOpenRF(pb: number | IOParamFields | IOParamView): number;
  /** Makes an empty file with the name at `ioNamePtr`. Returns an OSErr. */
  PBCreate(pb: number | IOParamFields | IOParamView): number;
  /** Deletes the closed file that `ioNamePtr` names. Returns an OSErr. */
  PBDelete(pb: number | IOParamFields | IOParamView): number;
  /** Gives the file that `ioNamePtr` names the name at `ioMisc`. Returns an OSErr. */
  PBRename(pb: number | IOParamFields | IOParamView): number;
  /** Fills a block with a file's type, creator, lengths and dates. Returns an OSErr. */
  PBGetFInfo(pb: number | FileParamFields | FileParamView): number;
  /** Sets a file's type, creator and Finder flags from a block. Returns an OSErr. */
  PBSetFInfo(pb: number | FileParamFields | FileParamView): number;
  /** Checks that the disk has room for `ioReqCount` more bytes of an open file. Returns an OSErr. */
  PBAllocate(pb: number | IOParamFields | IOParamView): number;
  /** Puts an open file's length in `ioMisc`. Returns an OSErr. */
  PBGetEOF(pb: number | IOParamFields | IOParamView): number;
  /** Sets an open file's length to `ioMisc`. Returns an OSErr. */
  PBSetEOF(pb: number | IOParamFields | IOParamView): number;
  /** Puts an open file's position in `ioPosOffset`. Returns an OSErr. */
  PBGetFPos(pb: number | IOParamFields | IOParamView): number;
  /** Moves an open file's position by `ioPosMode` and `ioPosOffset`. Returns an OSErr. */
  PBSetFPos(pb: number | IOParamFields | IOParamView): number;
  /** Waits for the queued requests. Nothing is cached, so an open file is then up to date. Returns an OSErr. */
  PBFlushFile(pb: number | IOParamFields | IOParamView): number;
  /** `PBFlushFile`, for the whole volume. Returns an OSErr. */
  PBFlushVol(pb: number | IOParamFields | IOParamView): number;
  /** Puts the default volume in `ioVRefNum`, and its name at `ioNamePtr`. Returns an OSErr. */
  PBGetVol(pb: number | IOParamFields | IOParamView): number;
  /** Makes the volume or working directory `ioVRefNum` the default. Returns an OSErr. */
  PBSetVol(pb: number | IOParamFields | IOParamView): number;
  /** The `FSSpec` of a file, from its volume, folder and name. Throws `fnfErr` if it is not there: see `.exact`. */
  FSMakeFSSpec(vRefNum: number, dirID: number, fileName: string | number): FSSpecValues;
  /** Opens a file's data fork with a `Permission`, and returns its reference number. May throw a `ToolboxError`. */
  FSpOpenDF(spec: number | FSSpecFields | FSSpecView, permission: number): number;
  /** Opens a file's resource fork as plain bytes, and returns its reference number. May throw a `ToolboxError`. */
  FSpOpenRF(spec: number | FSSpecFields | FSSpecView, permission: number): number;
  /** Makes an empty file with a creator and a type. Returns an OSErr. */
  FSpCreate(spec: number | FSSpecFields | FSSpecView, creator: string, fileType: string, scriptTag?: number): number;
  /** Deletes a closed file. Returns an OSErr. */
  FSpDelete(spec: number | FSSpecFields | FSSpecView): number;
  /** A file's type, creator and Finder flags. May throw a `ToolboxError`. */
  FSpGetFInfo(spec: number | FSSpecFields | FSSpecView): FInfoValues;
  /** Sets a file's type, creator and Finder flags. Returns an OSErr. */
  FSpSetFInfo(spec: number | FSSpecFields | FSSpecView, fndrInfo: number | FInfoFields | FInfoView): number;
  /** What the machine or system answers to a selector, such as "snd ". May throw a `ToolboxError`. */
  Gestalt(selector: string): number;
  /** Adds a selector, which the function at `a0`, outside the application heap, answers. Returns an OSErr. */
  NewGestalt(selector: string, a0: number): number;
  /** Has the function at `a0` answer a selector, and returns the one that did. May throw a `ToolboxError`. */
  ReplaceGestalt(selector: string, a0: number): number;
  /** Fills the record at `theWorld` with the machine, processor and system version. Returns an OSErr. */
  SysEnvirons(versionRequested: number, theWorld: number | SysEnvRecFields | SysEnvRecView): number;
  /** The address of a trap's routine. Numbers below 0x50, 0x54 and 0x57 are the operating system's. */
  GetTrapAddress(trapNum: number): number;
  /** Patches a trap, which is numbered as for `GetTrapAddress`. Returns an OSErr. */
  SetTrapAddress(trapAddr: number, trapNum: number): number;
  /** Stops the machine with a system error, which throws a `GuestError`. */
  SysError(errorCode: number): void;
  /** Sends `onDebugStr` a line that says where it was called. The program goes on. */
  Debugger(): void;
  /** Sends a message to the `onDebugStr` that `mac.start` was given. */
  DebugStr(message: string | number): void;
  /** Empties the processor's instruction cache, as code that writes code has to. */
  FlushCodeCache(): void;
  /** The address of an operating system trap's routine. */
  GetOSTrapAddress(trapNum: number): number;
  /** The address of a Toolbox trap's routine. */
  GetToolTrapAddress(trapNum: number): number;
  /** Patches an operating system trap. Returns an OSErr. */
  SetOSTrapAddress(trapAddr: number, trapNum: number): number;
  /** Patches a Toolbox trap. Returns an OSErr. */
  SetToolTrapAddress(trapAddr: number, trapNum: number): number;
  /** Asks for 32-bit addressing with 1 or 24-bit with 0, and returns the mode before. Not on a 68000. */
  SwapMMUMode(mode: number): number;
  /** Turns the instruction cache on or off, and returns whether it was on. Not on a 68000. */
  SwapInstructionCache(on: boolean): boolean;
  /** Empties the instruction cache. Not on a 68000. Returns an OSErr. */
  FlushInstructionCache(): number;
  /** The same as `FlushInstructionCache`, since a 68020 has no data cache. Returns an OSErr. */
  FlushDataCache(): number;
  /** The same as `FlushInstructionCache`: the whole cache is emptied. Returns an OSErr. */
  FlushCodeCacheRange(): number;
  /** Stores the clock's seconds since 1904 at the address `secs`. Returns an OSErr. */
  ReadDateTime(secs: number): number;
  /** Sets the clock, in seconds since 1904. Returns an OSErr. */
  SetDateTime(secs: number): number;
  /** Fills the record at `date` with the date and time of some seconds since 1904. */
  SecondsToDate(secs: number, date: number | DateTimeRecFields | DateTimeRecView): void;
  /** The seconds since 1904 of a date and time. */
  DateToSeconds(date: number | DateTimeRecFields | DateTimeRecView): number;
  /** The quotient of two integers, in 16.16. */
  FixRatio(numer: number, denom: number): number;
  /** The product of two numbers in 16.16. */
  FixMul(a: number, b: number): number;
  /** `a` over `b`, in 16.16. */
  FixDiv(a: number, b: number): number;
  /** The integer nearest to a number in 16.16. */
  FixRound(x: number): number;
  /** The angle of the point with x = `a` and y = `b`, in radians and 16.16. */
  FixATan2(a: number, b: number): number;
  /** The product of two numbers in 2.30. */
  FracMul(a: number, b: number): number;
  /** `a` over `b`, in 2.30. */
  FracDiv(a: number, b: number): number;
  /** The square root of a number in 2.30. */
  FracSqrt(x: number): number;
  /** The sine, in 2.30, of radians in 16.16. */
  FracSin(x: number): number;
  /** The cosine, in 2.30, of radians in 16.16. */
  FracCos(x: number): number;
  /** An integer in 16.16. */
  Long2Fix(x: number): number;
  /** The long integer nearest to a number in 16.16. */
  Fix2Long(x: number): number;
  /** A number in 16.16, in 2.30. */
  Fix2Frac(x: number): number;
  /** A number in 2.30, in 16.16. */
  Frac2Fix(x: number): number;
  /** A long's upper 16 bits, with a sign. */
  HiWord(x: number): number;
  /** A long's lower 16 bits, with a sign. */
  LoWord(x: number): number;
  /** The 64-bit product of two longs, in two halves. */
  LongMul(a: number, b: number): Int64BitValues;
  /** An 80-bit floating-point number in 16.16. `x` is its address. */
  X2Fix(x: number): number;
  /** An 80-bit floating-point number in 2.30. `x` is its address. */
  X2Frac(x: number): number;
  /** The bits that both longs have. */
  BitAnd(a: number, b: number): number;
  /** The bits that just one of two longs has. */
  BitXor(a: number, b: number): number;
  /** The bits that either long has. */
  BitOr(a: number, b: number): number;
  /** A long with every bit turned over. */
  BitNot(value: number): number;
  /** A long shifted left by `count`, or right if that is negative. */
  BitShift(value: number, count: number): number;
  /** Whether a bit in memory is set. Bit 0 is the top one of the byte at `bytePtr`. */
  BitTst(bytePtr: number, bitNum: number): boolean;
  /** Sets a bit in memory. Bit 0 is the top one of the byte at `bytePtr`. */
  BitSet(bytePtr: number, bitNum: number): void;
  /** Clears a bit in memory. Bit 0 is the top one of the byte at `bytePtr`. */
  BitClr(bytePtr: number, bitNum: number): void;
  /** Stores the bytes that some hexadecimal digits spell at an address. */
  StuffHex(thingPtr: number, digits: string | number): void;
  /** A new handle that holds a Pascal string; 0 if there is no room. */
  NewString(string: string | number): number;
  /** Replaces a handle's contents with a Pascal string. */
  SetString(h: number, string: string | number): void;
  /** 0 if the texts at two addresses match but for case, or else 1. `lengths` has `a`'s in its high word. */
  CmpString(a: number, b: number, lengths: number): number;
  /** -1, 0 or 1, as the texts at two addresses sort in capitals. `lengths` has `a`'s in its high word. */
  RelString(a: number, b: number, lengths: number): number;
  /** Turns `length` bytes of text into capitals, where they lie. */
  UprString(p: number, length: number): void;
  /** The trap that converts between numbers and decimal text. Its other arguments are for 68k code to pass. */
  Pack7(selector: number): void;
}

interface ExactCalls {
  GetZone(zone: number | Box<number | undefined>): number;
  NewPtr(size: number, block: number | Box<number | undefined>): number;
  PtrZone(address: number | Box<number | undefined>): number;
  NewHandle(size: number, block: number | Box<number | undefined>): number;
  NewEmptyHandle(block: number | Box<number | undefined>): number;
  HandleZone(address: number | Box<number | undefined>): number;
  MaxMem(grow: number | Box<number | undefined>): number;
  PurgeSpace(total: number | Box<number | undefined>, contig: number | Box<number | undefined>): void;
  PtrToHand(p: number | Box<number | undefined>, size: number): number;
  HandToHand(h: number | Box<number | undefined>): number;
  NewPtrClear(size: number, block: number | Box<number | undefined>): number;
  NewPtrSys(size: number, block: number | Box<number | undefined>): number;
  NewPtrSysClear(size: number, block: number | Box<number | undefined>): number;
  NewHandleClear(size: number, block: number | Box<number | undefined>): number;
  NewHandleSys(size: number, block: number | Box<number | undefined>): number;
  NewHandleSysClear(size: number, block: number | Box<number | undefined>): number;
  GetIndType(theType: number | Box<string | undefined>, index: number): void;
  Get1IndType(theType: number | Box<string | undefined>, index: number): void;
  GetResInfo(
    theResource: number,
    theID: number | Box<number | undefined>,
    theType: number | Box<string | undefined>,
    name: number | Box<string | undefined>,
  ): void;
  Microseconds(hi: number | Box<number | undefined>, lo: number | Box<number | undefined>): void;
  FSMakeFSSpec(
    vRefNum: number,
    dirID: number,
    fileName: string | number,
    spec: number | Box<FSSpecFields | FSSpecView | undefined>,
  ): number;
  FSpOpenDF(
    spec: number | FSSpecFields | FSSpecView,
    permission: number,
    refNum: number | Box<number | undefined>,
  ): number;
  FSpOpenRF(
    spec: number | FSSpecFields | FSSpecView,
    permission: number,
    refNum: number | Box<number | undefined>,
  ): number;
  FSpGetFInfo(
    spec: number | FSSpecFields | FSSpecView,
    fndrInfo: number | Box<FInfoFields | FInfoView | undefined>,
  ): number;
  Gestalt(selector: string, a0: number | Box<number | undefined>): number;
  ReplaceGestalt(selector: string, a0: number | Box<number | undefined>): number;
  LongMul(a: number, b: number, product: number | Box<Int64BitFields | Int64BitView | undefined>): void;
}
