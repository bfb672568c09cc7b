| The entry point of a sound component, and what all such components do alike. Include it at the start of the code,
| and follow it with a table:
|
| routines:
|       answer  kComponentOpenSelect, open
|       ...
|       endanswers
|
| A routine gets the instance's storage in A2 and the arguments at A3, the last one first. It leaves its result in D0,
| may change D0-D7 and A0-A3, and ends with RTS or by branching to one of the endings below.

        .macro  answer selector, routine
        .word   \selector, \routine - routines
        .endm

        .macro  endanswers
        .word   0, 0
        .endm

| FUNCTION Entry (params: ComponentParametersPtr; storage: Ptr): ComponentResult;
        link    a6,#0
        movem.l d3-d7/a2-a4,-(sp)
        movea.l 8(a6),a2
        movea.l 12(a6),a4
        lea     params(a4),a3
        bsr.s   dispatch
        move.l  d0,16(a6)
        movem.l (sp)+,d3-d7/a2-a4
        unlk    a6
        return  8

dispatch:
        move.w  what(a4),d1
        bsr.s   lookUp
        beq.s   1f
        lea     routines(pc),a0
        jmp     (a0,d0.w)
1:      cmp.w   #kDelegatedSoundComponentSelectors,d1
        blt.s   refuse

| Passes the call, as it came, to the source.
delegate:
        move.l  source(a2),d0
        beq.s   refuse
        subq.l  #4,sp
        move.l  a4,-(sp)
        move.l  d0,-(sp)
        _DelegateComponentCall
        move.l  (sp)+,d0
        rts

refuse: move.l  #badComponentSelector,d0
        rts

succeed:
        moveq   #noErr,d0
        rts

| Finds selector D1 in the table. D0 is its routine's offset, or 0 with Z set.
lookUp: lea     routines(pc),a0
1:      move.l  (a0)+,d0
        beq.s   2f
        cmp.w   -4(a0),d1
        bne.s   1b
2:      tst.w   d0
        rts

| CanDo (selector). What is delegated can be done if the source can do it.
canDo:  move.w  (a3),d1
        bsr.s   lookUp
        bne.s   2f
        cmp.w   #kDelegatedSoundComponentSelectors,d1
        blt.s   1f
        tst.l   source(a2)
        bne.s   delegate
1:      rts
2:      moveq   #1,d0
        rts

| For Open (self): makes D3 zeroed bytes the instance's storage, in the heap that holds the component.
allocate:
        subq.l  #4,sp
        move.l  (a3),-(sp)
        _GetComponentInstanceA5
        move.l  d3,d0
        tst.l   (sp)+
        bne.s   1f
        _NewPtr SYS+CLEAR
        bra.s   2f
1:      _NewPtr CLEAR
2:      ext.l   d0
        bne.s   3f
        movea.l a0,a2
        move.l  (a3),-(sp)
        move.l  a2,-(sp)
        _SetComponentInstanceStorage
        moveq   #noErr,d0
3:      rts

| For Close, which comes even if Open failed.
release:
        move.l  a2,d0
        beq.s   1f
        movea.l a2,a0
        _DisposePtr
        ext.l   d0
1:      rts

| SetSource (sourceID, source)
setSource:
        move.l  (a3),source(a2)
        bra.s   succeed

| GetSource (sourceID, VAR source)
getSource:
        movea.l (a3),a0
        move.l  source(a2),(a0)
        bra.s   succeed

| Asks instance D0 for its next data. The result is in D0, with Z set for noErr, and the record's address in A0.
pull:   clr.l   -(sp)
        subq.l  #4,sp
        move.l  d0,-(sp)
        pea     8(sp)
        _SoundComponentGetSourceData
        move.l  (sp)+,d0
        movea.l (sp)+,a0
        rts
