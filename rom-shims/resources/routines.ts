import { bool, i16, i32, osType, ptr, type Scalar, str255 } from "../../emulator/media/fields.ts";
import { arg, out, text } from "../kernel/parameters.ts";
import { type Entry, pascal, wordSelector } from "../kernel/signature.ts";

const theType = arg("theType", osType);
const theID = arg("theID", i16);
const theResource = arg("theResource", ptr);
const refNum = arg("refNum", i16);
const name = arg("name", text);
const index = arg("index", i16);
const part = [theResource, arg("offset", i32), arg("buffer", ptr), arg("count", i32)] as const;

/** Nothing in the Resource Manager is for interrupt time. */
const at = (trap: number): Entry => ({ trap, interruptSafe: false });
const resourceDispatch = (selector: number): Entry => wordSelector(selector, at(0xa822));

const onResource = (routine: string, trap: number) => pascal(routine, [theResource], undefined, at(trap));
const about = <T>(routine: string, result: Scalar<T>, trap: number) => pascal(routine, [theResource], result, at(trap));

export const resourceRoutines = {
  ResError: pascal("ResError", [], i16, { trap: 0xa9af }),
  CurResFile: pascal("CurResFile", [], i16, { trap: 0xa994 }),
  UseResFile: pascal("UseResFile", [refNum], undefined, at(0xa998)),
  UpdateResFile: pascal("UpdateResFile", [refNum], undefined, at(0xa999)),
  CloseResFile: pascal("CloseResFile", [refNum], undefined, at(0xa99a)),
  SetResLoad: pascal("SetResLoad", [arg("load", bool)], undefined, { trap: 0xa99b }),

  GetResource: pascal("GetResource", [theType, theID], ptr, at(0xa9a0)),
  Get1Resource: pascal("Get1Resource", [theType, theID], ptr, at(0xa81f)),
  RGetResource: pascal("RGetResource", [theType, theID], ptr, at(0xa80c)),
  GetNamedResource: pascal("GetNamedResource", [theType, name], ptr, at(0xa9a1)),
  Get1NamedResource: pascal("Get1NamedResource", [theType, name], ptr, at(0xa820)),
  GetIndResource: pascal("GetIndResource", [theType, index], ptr, at(0xa99d)),
  Get1IndResource: pascal("Get1IndResource", [theType, index], ptr, at(0xa80e)),
  GetString: pascal("GetString", [theID], ptr, at(0xa9ba)),
  CountResources: pascal("CountResources", [theType], i16, at(0xa99c)),
  Count1Resources: pascal("Count1Resources", [theType], i16, at(0xa80d)),
  CountTypes: pascal("CountTypes", [], i16, at(0xa99e)),
  Count1Types: pascal("Count1Types", [], i16, at(0xa81c)),
  GetIndType: pascal("GetIndType", [out("theType", osType), index], undefined, at(0xa99f)),
  Get1IndType: pascal("Get1IndType", [out("theType", osType), index], undefined, at(0xa80f)),
  UniqueID: pascal("UniqueID", [theType], i16, at(0xa9c1)),
  Unique1ID: pascal("Unique1ID", [theType], i16, at(0xa810)),

  LoadResource: onResource("LoadResource", 0xa9a2),
  ReleaseResource: onResource("ReleaseResource", 0xa9a3),
  DetachResource: onResource("DetachResource", 0xa992),
  HomeResFile: about("HomeResFile", i16, 0xa9a4),
  GetResourceSizeOnDisk: about("GetResourceSizeOnDisk", i32, 0xa9a5),
  GetMaxResourceSize: about("GetMaxResourceSize", i32, 0xa821),
  GetResAttrs: about("GetResAttrs", i16, 0xa9a6),
  GetResInfo: pascal(
    "GetResInfo",
    [theResource, out("theID", i16), out("theType", osType), out("name", str255)],
    undefined,
    at(0xa9a8),
  ),
  ReadPartialResource: pascal("ReadPartialResource", part, undefined, resourceDispatch(1)),

  SetResAttrs: pascal("SetResAttrs", [theResource, arg("attrs", i16)], undefined, at(0xa9a7)),
  SetResInfo: pascal("SetResInfo", [theResource, theID, arg("name", ptr)], undefined, at(0xa9a9)),
  AddResource: pascal("AddResource", [arg("theData", ptr), theType, theID, name], undefined, at(0xa9ab)),
  RemoveResource: onResource("RemoveResource", 0xa9ad),
  ChangedResource: onResource("ChangedResource", 0xa9aa),
  WriteResource: onResource("WriteResource", 0xa9b0),
  WritePartialResource: pascal("WritePartialResource", part, undefined, resourceDispatch(2)),
  SetResourceSize: pascal("SetResourceSize", [theResource, arg("newSize", i32)], undefined, resourceDispatch(3)),
};

export const resourceMapRoutines = {
  SetResPurge: pascal("SetResPurge", [arg("install", bool)], undefined, { trap: 0xa993 }),
  GetResFileAttrs: pascal("GetResFileAttrs", [refNum], i16, at(0xa9f6)),
  SetResFileAttrs: pascal("SetResFileAttrs", [refNum, arg("attrs", i16)], undefined, at(0xa9f7)),
};
