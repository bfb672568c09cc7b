| A decompression component for Sound Manager 3.0. Once it is registered, sounds of the format 'DLT4' play.
|
| The format is Fibonacci delta coding. A packet is one byte and holds two codes, the high one first. Each picks the
| step from one 8-bit sample to the next, starting from silence. Stereo packets alternate, left first.

        .include "mac.i"

        .equ    ID, 128
        .equ    VERSION, 0x00010000
        .equ    BLOCK, 512              | frames at a time
        ostype  FORMAT, "DLT4"

        thing   ID, "sdec", "DLT4", "MSND", kStereoIn+kStereoOut+k8BitRawOut

        resource "STR ", ID
        pstring "Delta Decompressor"

        record  Link.size
        field   packets, 4              | what the source gave, and has not been expanded yet
        field   framesLeft, 4
        field   levels, 2               | each side's latest sample
        field   output, SoundComponentData.size
        field   samples, 2*BLOCK
        endrecord Storage.size

        resource "sift", ID, "Delta Decompressor"

        .include "component-entry.i"

routines:
        answer  kComponentOpenSelect, open
        answer  kComponentCloseSelect, release
        answer  kComponentCanDoSelect, canDo
        answer  kComponentVersionSelect, version
        answer  kSoundComponentSetSourceSelect, setSource
        answer  kSoundComponentGetSourceSelect, getSource
        answer  kSoundComponentGetSourceDataSelect, getSourceData
        answer  kSoundComponentGetInfoSelect, getInfo
        answer  kSoundComponentSetInfoSelect, delegate
        answer  kSoundComponentStopSourceSelect, startOver
        answer  kSoundComponentPlaySourceBufferSelect, startOver
        endanswers

| Everything else may come at interrupt time, so this is the place to allocate.
open:   move.l  #Storage.size,d3
        bsr     allocate
        bne.s   1f
        move.w  #0x8080,levels(a2)
        move.l  #kOffsetBinary,output+dataFormat(a2)
        move.w  #1,output+dataNumChannels(a2)
        move.w  #8,output+dataSampleSize(a2)
        lea     samples(a2),a0
        move.l  a0,output+dataBuffer(a2)
1:      rts

version:
        move.l  #VERSION,d0
        rts

| StopSource and PlaySourceBuffer: the rest of the old sound is dropped, here and further up the chain.
startOver:
        clr.l   framesLeft(a2)
        move.w  #0x8080,levels(a2)
        bra     delegate

| GetInfo (sourceID, selector, infoPtr). The Sound Manager learns from this how many bytes a sound has.
getInfo:
        cmpi.l  #siCompressionFactor,4(a3)
        bne     delegate
        movea.l (a3),a0
        move.l  #CompressionInfo.size,infoRecordSize(a0)
        move.l  #FORMAT,infoFormat(a0)
        move.w  #fixedCompression,infoCompressionID(a0)
        move.w  #2,infoSamplesPerPacket(a0)
        move.w  #1,infoBytesPerPacket(a0)
        move.w  output+dataNumChannels(a2),infoBytesPerFrame(a0)
        move.w  #1,infoBytesPerSample(a0)
        clr.w   infoFutureUse1(a0)
        bra     succeed

| GetSourceData (VAR sourceData). A count of 0 from the source goes on as a count of 0: the sound is over.
getSourceData:
        movea.l (a3),a1
        lea     output(a2),a0
        move.l  a0,(a1)
        move.l  framesLeft(a2),d3
        bne.s   1f
        move.l  source(a2),d0
        bsr     pull
        bne.s   4f
        move.w  dataNumChannels(a0),output+dataNumChannels(a2)
        move.l  dataSampleRate(a0),output+dataSampleRate(a2)
        move.l  dataBuffer(a0),packets(a2)
        move.l  dataSampleCount(a0),d3

1:      move.l  d3,framesLeft(a2)
        cmp.l   #BLOCK,d3
        bls.s   2f
        move.l  #BLOCK,d3
2:      sub.l   d3,framesLeft(a2)
        move.l  d3,output+dataSampleCount(a2)
        addq.w  #1,d3
        lsr.w   #1,d3                   | packets for each side

        move.w  output+dataNumChannels(a2),d4
        move.w  d4,d5
3:      subq.w  #1,d5
        bsr.s   expand
        tst.w   d5
        bgt.s   3b
        mulu    d4,d3
        add.l   d3,packets(a2)
        moveq   #noErr,d0
4:      rts

| Expands D3 packets of side D5, in a sound of D4 sides.
expand: movea.l packets(a2),a0
        adda.w  d5,a0
        lea     samples(a2,d5.w),a1
        move.b  levels(a2,d5.w),d2
        moveq   #0,d0
        move.w  d3,d6
        bra.s   2f
1:      move.b  (a0),d0
        adda.w  d4,a0
        moveq   #15,d1
        and.w   d0,d1
        lsr.w   #4,d0
        add.b   steps(pc,d0.w),d2
        move.b  d2,(a1)
        adda.w  d4,a1
        add.b   steps(pc,d1.w),d2
        move.b  d2,(a1)
        adda.w  d4,a1
2:      dbra    d6,1b
        move.b  d2,levels(a2,d5.w)
        rts

steps:  .byte   -34, -21, -13, -8, -5, -3, -2, -1, 0, 1, 2, 3, 5, 8, 13, 21
