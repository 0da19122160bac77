// The stubs for x86-64. The bump pointer is r15. Cranelift's `tail` and `preserve_all` conventions
// pass arguments as System V does.

.set .Lfp, 6
.set .Lsp, 7
.set .Lbump, 15
.set .Lsegment, 3
.set .Lreturn, 16

// Opens a frame, and saves every register that a C function may change.
.macro save_all
    push rbp
    mov rbp, rsp
    .cfi_def_cfa rbp, 16
    .cfi_offset rbp, -16
    .irp register, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11
    push \register
    .endr
    sub rsp, 16 * 16
    and rsp, -16
    .irp number, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movaps [rsp + 16 * \number], xmm\number
    .endr
.endm

.macro restore_all
    .irp number, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movaps xmm\number, [rsp + 16 * \number]
    .endr
    lea rsp, [rbp - 9 * 8]
    .irp register, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax
    pop \register
    .endr
    pop rbp
    .cfi_def_cfa rsp, 8
    .cfi_same_value rbp
.endm

function hrac_enter
    .cfi_undefined rip
    mov rsp, rsi
    push 0
    push 0
    mov rbp, rsp
    xor r15d, r15d
    call rdi
    xor edi, edi
    call hrac_exit
end_function hrac_enter

// The statistics need the bump pointer, and the caller uses no stub.
function hrac_exit
    mov [rip + {context} + {bump}], r15
    jmp {exit}
end_function hrac_exit

function hrac_refill
    push rax
    push rcx
    lea rcx, [rip + {context} + {group_sizes}]
    mov rax, [rip + {holes} + {next_hole}]
    cmp rdi, [rcx + 8 * rsi]            // The site may be diverted.
    jb 3f
2:  cmp rax, [rip + {holes} + {holes_end}]
    je 3f
    mov rcx, [rax + 8]
    sub rcx, [rax]
    add rax, 16
    cmp rcx, rdi
    jb 2b
    mov [rip + {holes} + {next_hole}], rax
    sub r15, [rax - 16]
    add [rip + {holes} + {allocated_offset}], r15
    mov r15, [rax - 16]
    add rcx, r15
    mov [rip + {context} + {bump}], r15
    mov [rip + {context} + {limit}], rcx
    pop rcx
    pop rax
    ret
3:  mov [rip + {holes} + {next_hole}], rax
    pop rcx
    pop rax
    save_all
    mov [rip + {context} + {frame}], rbp
    mov [rip + {context} + {bump}], r15
    call {refill}
    mov r15, [rip + {context} + {bump}]
    restore_all
    ret
end_function hrac_refill

function hrac_remember
2:  push rax
    mov rax, [rip + {log} + {log_next}]
    cmp rax, [rip + {log} + {log_end}]
    je 3f
    mov [rax], rdi
    add rax, 8
    mov [rip + {log} + {log_next}], rax
    mov rax, rdi
    shr rax, {mark_shift}
    mov byte ptr [rax], {remembered}
    pop rax
    ret
3:  pop rax
    save_all
    call {grow_log}
    restore_all
    jmp 2b
end_function hrac_remember

function hrac_barrier
    describe_barrier
    stand_in hrac_return_barrier, {barriers}
    push rax                            // Room for the true return address.
    .cfi_undefined rip
    save_all
    call {pass_barrier}
    mov [rbp + 8], rax
    restore_all
    ret
end_function hrac_barrier

function hrac_catch
    shl rsi, 32                         // The site, and one argument.
    or rsi, 1
    mov r10, [rdi - {closure_tag}]
    mov rcx, [rip + {catches} + {innermost}]
    lea rax, [rip + hrac_catch_return]
    cmp rax, [rsp]
    jne 2f
    mov rdx, [rcx + 8]                  // A tail call from a catch's callee shares its token.
    jmp qword ptr [r10]
2:  push rbp
    mov rbp, rsp
    describe_frame
    .irp register, rbx, r12, r13, r14
    push \register
    .endr
    mov rdx, [rip + {catches} + {last_token}]
    add rdx, {one}
    mov [rip + {catches} + {last_token}], rdx
    push rdx
    push rcx
    mov [rip + {catches} + {innermost}], rsp
    call qword ptr [r10]
.globl hrac_catch_return
hrac_catch_return:
    pop qword ptr [rip + {catches} + {innermost}]
    pop rcx
    .irp register, r14, r13, r12, rbx, rbp
    pop \register
    .endr
    .cfi_def_cfa rsp, 8
    .cfi_same_value rbp
    ret
end_function hrac_catch

function hrac_escape
    lea rax, [rip + hrac_catch_return]
    cmp rax, [rsp]
    jne 3f
    mov rax, [rip + {catches} + {innermost}]
    test rax, rax                       // The catch may have been given up for a continuation.
    jz 3f
    cmp rdi, [rax + 8]
    jne 3f
    mov rax, rsi                        // The catch's own callee escapes, and can simply return.
    ret
3:  mov rbx, rsi
    .cfi_undefined rip
    and rsp, -16
    call {unwind}
    mov r12, rax
    cmp rdx, {no_segment}
    je 2f
    mov rdi, rdx
    mov rsp, [rdi + {segment_start}]
    call {switch_to}
2:  mov rsp, r12
    mov rax, rbx
    jmp hrac_catch_return
end_function hrac_escape

function hrac_resume
    .cfi_undefined rip
    mov rbx, rsi
    mov rsp, [rdi + {segment_start}]
    call {switch_to}
    mov rcx, rax
    mov rbp, rdx
    mov rax, rbx
    jmp rcx
end_function hrac_resume

// The callee has popped its stack arguments, so the stack pointer may be above the segment's start.
function hrac_captured_frames
    describe_captured_frames
    stand_in hrac_underflow, {next_segment}
    mov rbx, rax                        // The result is a word or a double.
    .cfi_undefined rip
    movq r12, xmm0
    mov r13, rsp
    mov rdi, [rip + {next_segment}]
    mov rsp, [rdi + {segment_start}]
    call {restore}
    mov rcx, rax
    mov rbp, rdx
    mov rsp, r13
    movq xmm0, r12
    mov rax, rbx
    jmp rcx
end_function hrac_captured_frames
