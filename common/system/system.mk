# Which files of common/system/ a build has. SYSTEM=posix builds the portable ones on Linux too.
SYSTEM ?= $(if $(filter _WIN32,$(MACROS)),windows,$(if $(filter __linux__,$(MACROS)),linux,posix))

system_files = $(wildcard common/system/$(1)/*.c)
BORROWED_linux := $(filter-out $(subst /linux/,/posix/,$(call system_files,linux)),$(call system_files,posix))
BORROWED_windows := common/system/posix/memory.c
BORROWED_node := $(addprefix common/system/,posix/memory.c posix/random.c windows/tools.c)
SYSTEM_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(call system_files,$(SYSTEM)) $(BORROWED_$(SYSTEM)))

# Other systems show all that they have unless they are asked not to. glibc is held to POSIX alone.
SYSTEM_FLAGS_linux := -D_GNU_SOURCE
SYSTEM_FLAGS_posix := $(if $(filter __linux__,$(MACROS)),-D_XOPEN_SOURCE=700)
# C99's printf; a longjmp that does not unwind; and no thread-local variable, which is slow there and which a handler's thread must share.
SYSTEM_FLAGS_windows := -D_WIN32_WINNT=0x0A00 -D__USE_MINGW_ANSI_STDIO=1 -D__USE_MINGW_SETJMP_NON_SEH -D_Thread_local= -mno-ms-bitfields
EXE := $(if $(filter windows,$(SYSTEM)),.exe)

# A static libbsd, which libedit brings, answers for getentropy, and then needs libmd.
ifeq ($(SYSTEM),posix)
LIBEDIT := $(patsubst -lbsd,-lbsd -lmd,$(LIBEDIT))
endif
