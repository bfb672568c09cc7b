| A component that dispatches as Apple's samples do, through CallComponentFunction and its storage form.

        .include "mac.i"

        variant declines                | to be registered
        variant failsToOpen

        defcall Weigh, 1, 8             | (a: LongInt; b: Integer; negate: Boolean): a - b + the storage's long
        defcall GetA5, 2, 0
        defcall Swap, 3, 4              | (a: LongInt), without storage

        thing   200, "test", "prob", "MSND", cmpWantsRegisterMessage
        resource "STR ", 200
        pstring "Probe"

        resource "sift", 200

        movea.l 8(sp),a1                | params
        move.w  what(a1),d0
        cmp.w   #kDelegatedSoundComponentSelectors,d0
        bge.s   passOn
        cmp.w   #kSwapSelect,d0
        beq.s   plain
        lea     routines(pc),a0
1:      move.l  (a0)+,d1
        beq.s   2f
        cmp.w   -4(a0),d0
        bne.s   1b
        subq.l  #4,sp
        move.l  8(sp),-(sp)
        move.l  a1,-(sp)
        pea     routines(pc,d1.w)
        _CallComponentFunctionWithStorage
        bra.s   done
2:      move.l  #badComponentSelector,-(sp)
        bra.s   done

plain:  subq.l  #4,sp
        move.l  a1,-(sp)
        pea     swapHalves(pc)
        _CallComponentFunction
        bra.s   done

passOn: movea.l 4(sp),a0
        movea.l (a0),a0
        subq.l  #4,sp
        move.l  a1,-(sp)
        move.l  4(a0),-(sp)
        _DelegateComponentCall
done:   move.l  (sp)+,d0
        move.l  d0,12(sp)
        return  8

routines:
        .word   kComponentOpenSelect, open - routines
        .word   kComponentCloseSelect, close - routines
        .word   kComponentVersionSelect, version - routines
        .word   kComponentRegisterSelect, register - routines
        .word   kComponentTargetSelect, target - routines
        .word   kWeighSelect, weigh - routines
        .word   kGetA5Select, getA5 - routines
        .long   0

| The storage is a handle to two longs: 1000, and the instance to delegate to.
open:   moveq   #8,d0
        _NewHandle SYS+CLEAR
        movea.l (a0),a1
        move.l  #1000,(a1)
        move.l  4(sp),-(sp)
        move.l  a0,-(sp)
        _SetComponentInstanceStorage
        move.l  #failsToOpen*memFullErr,12(sp)
        return  8

close:  movea.l 8(sp),a0
        _DisposeHandle
        clr.l   12(sp)
        return  8

version:
        move.l  #0x00020001,8(sp)
        return  4

register:
        move.l  #declines,8(sp)
        return  4

target: movea.l 8(sp),a0
        movea.l (a0),a0
        move.l  4(sp),4(a0)
        clr.l   12(sp)
        return  8

weigh:  move.l  8(sp),d0
        movea.w 6(sp),a0
        sub.l   a0,d0
        movea.l 12(sp),a0
        movea.l (a0),a0
        add.l   (a0),d0
        tst.b   4(sp)
        beq.s   1f
        neg.l   d0
1:      move.l  d0,16(sp)
        return  12

getA5:  move.l  a5,8(sp)
        return  4

swapHalves:
        move.l  4(sp),d0
        swap    d0
        move.l  d0,8(sp)
        return  4

| A caller: FUNCTION Call (componentType: OSType): LongInt opens one, and returns its Weigh(50, -8, TRUE).
        resource "CALL", 1
        subq.l  #8,sp                   | Weigh's result, and the instance
        move.l  12(sp),-(sp)
        clr.l   -(sp)
        _OpenDefaultComponent
        pea     50
        move.w  #-8,-(sp)
        move.w  #TRUE,-(sp)
        _Weigh
        move.l  (sp)+,d0
        move.l  d0,8(sp)
        return  4
