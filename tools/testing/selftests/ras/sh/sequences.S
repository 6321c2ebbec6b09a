/* SPDX-License-Identifier: GPL-2.0 */
/* See schemes.h. A page of their own lets a test drop them. */
#include "label.S"

	FUNCTION single_add, 4096
	mov.l	@r4, r1
	add	#1, r1
	mov.l	r1, @r4
	LABEL single_add_end
	rts
	 mov	#1, r0

.macro CLAIM
	mov.l	@r4, r0
	tst	r0, r0
	bf	1f
	mov.l	r5, @r4
1:
.endm

	FUNCTION single_claim
	CLAIM
	LABEL single_claim_end
	rts
	 nop

	FUNCTION aligned_add, 16
	mov.l	@r4, r1
	add	#1, r1
	mov	#1, r0
	rts
	 mov.l	r1, @r4

	FUNCTION aligned_claim, 16
	.rept 4
	nop
	.endr
	CLAIM
	rts
	 nop
	.balign 16, 0
	LABEL aligned_end

.macro COUNT_ENTRY entries=r4
	mov.l	@\entries, r1
	add	#1, r1
	mov.l	r1, @\entries
	dt	r1
	bf	9f
.endm

.macro PROBE_END name
	nop
	LABEL \name\()_end
9:	rts
	 nop
.endm

	FUNCTION probe_syscall
	mov	r4, r7
	mov	r6, r4
	bra	probe_syscall_start
	 mov	r5, r3
	/* A system call restarted from the rewound PC would come here. */
	.short	0xffff, 0xffff
	LABEL probe_syscall_start
	COUNT_ENTRY r7
	trapa	#0x1f
	PROBE_END probe_syscall

	FUNCTION probe_spin
	COUNT_ENTRY
1:	dt	r5
	bf	1b
	PROBE_END probe_spin

	FUNCTION probe_load
	COUNT_ENTRY
	mov.l	@r5, r1
	PROBE_END probe_load

	FUNCTION single_add_then_load
	mov.l	@r4, r1
	add	#1, r1
	mov.l	r1, @r4
	LABEL single_add_then_load_end
	mov.l	@r5, r1
	rts
	 nop

/* The load comes at r0, while r15 is still negative. */
	FUNCTION native_add_then_load
	mova	1f, r0
	nop
	mov	r15, r1
	nop
	mov	#-6, r15
	mov.l	@r4, r2
	add	#1, r2
	mov.l	r2, @r4
1:	mov.l	@r5, r2
	mov	r1, r15
	rts
	 nop

	FUNCTION fill_pair
	LABEL fill_pair_start
	mov.l	@r4, r0
	mov.l	r6, @r4
	LABEL fill_pair_second
	rts
	LABEL fill_pair_end
	 mov.l	r6, @r5

	.balign 4096, 0
