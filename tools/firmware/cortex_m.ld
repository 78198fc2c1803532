/* A Cortex-M with 128 KiB of flash and 64 KiB of RAM, at the addresses of Arm's MPS2 board. */
MEMORY {
  FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 128K
  RAM (rw) : ORIGIN = 0x20000000, LENGTH = 64K
}

ENTRY(reset)

SECTIONS {
  .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > FLASH
  .ARM.exidx : { *(.ARM.exidx*) } > FLASH
  .init_array : { KEEP(*(.init_array*)) } > FLASH
  ASSERT(SIZEOF(.init_array) == 0, "the start-up code runs no constructors")

  /* The stack comes first, so that an overflow leaves RAM and cannot damage the data. */
  .stack (NOLOAD) : { stack_limit = .; . += 10K; stack_top = .; } > RAM
  .data : { data_start = .; *(.data*) data_end = .; } > RAM AT > FLASH
  data_image = LOADADDR(.data);
  .bss (NOLOAD) : { *(.bss*) *(COMMON) bss_end = .; } > RAM

  /* The arena takes the rest. */
  arena_start = ALIGN(bss_end, 8);
  arena_end = ORIGIN(RAM) + LENGTH(RAM);
}
