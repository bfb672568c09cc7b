/** Names for messages, where no declared routine gives one. */
// biome-ignore format: a table
export const TRAP_WORDS: Readonly<Record<string, number>> = {
  // Traps that a program may ask for in vain
  UnmountVol: 0xa00e, MountVol: 0xa00f, FInitQueue: 0xa016, Eject: 0xa017, InitApplZone: 0xa02c, OffLine: 0xa035,
  SetFilType: 0xa043, AddDrive: 0xa04e, LowerText: 0xa056, SetAppBase: 0xa057, PowerOff: 0xa05b, InitFS: 0xa06c,
  InitEvents: 0xa06d, SlotManager: 0xa06e, AttachVBL: 0xa071, DoVBLTask: 0xa072, SIntInstall: 0xa075,
  SIntRemove: 0xa076, ADBReInit: 0xa07b, GetDefaultStartup: 0xa07d, SetDefaultStartup: 0xa07e, InternalWait: 0xa07f,
  GetVideoDefault: 0xa080, SetVideoDefault: 0xa081, SetOSDefault: 0xa083, GetOSDefault: 0xa084, PMgrOp: 0xa085,
  SCSIAtomic: 0xa089, Sleep: 0xa08a, CommToolboxDispatch: 0xa08b, DebugUtil: 0xa08d, DeferUserFn: 0xa08f,
  Translate24To32: 0xa091, ServerDispatch: 0xa094, PowerMgrDispatch: 0xa09e, PPC: 0xa0dd, InitProcMenu: 0xa808,
  SCSIDispatch: 0xa815, MenuDispatch: 0xa825, Pack9: 0xa82b, Pack10: 0xa82c, Pack11: 0xa82d, Pack12: 0xa82e,
  Pack13: 0xa82f, Pack15: 0xa831, GetMaskTable: 0xa836, Unimplemented: 0xa89f, InitResources: 0xa995,
  RsrcZoneInit: 0xa996, SystemClick: 0xa9b3, SystemMenu: 0xa9b5, CloseDeskAcc: 0xa9b7, RsrcMapEntry: 0xa9c5,
  Pack1: 0xa9e8, MethodDispatch: 0xa9f8, GetAuxCtl: 0xaa44, DictionaryDispatch: 0xaa53, TextServicesDispatch: 0xaa54,
  MixedModeDispatch: 0xaa59, CodeFragmentDispatch: 0xaa5a, CodecDispatch: 0xaaa3, QuickTimeDispatch: 0xaaaa,
  CursorDeviceDispatch: 0xaadb, DisplayDispatch: 0xabeb, DragDispatch: 0xabed, ColorSync: 0xabee,
  ThreadDispatch: 0xabf2, TranslationDispatch: 0xabfc,

  // Traps of which only some selectors exist
  MemoryDispatch: 0xa05c, FSDispatch: 0xa060, HWPriv: 0xa198, SoundDispatch: 0xa800, Pack8: 0xa816,
  ResourceDispatch: 0xa822, AliasDispatch: 0xa823, ComponentDispatch: 0xa82a, Pack14: 0xa830, FontDispatch: 0xa854,
  HighLevelFSDispatch: 0xaa52, DialogDispatch: 0xaa68, PaletteDispatch: 0xaaa2, QDExtensions: 0xab1d,
  IconDispatch: 0xabc9,
};
