/* Holds the documents to the product: the specification to the opcode table, the examples in the manual to
 * what they print, and the frozen files to the whole format. */
#include <criterion/criterion.h>
#include <criterion/parameterized.h>
#include <glob.h>

#include "common/bytecode/ebc.h"
#include "common/codebox/lower.h"
#include "library/esovm.h"
#include "tests/support/shell.h"

TestSuite(documents, .init = scratch_enter, .fini = scratch_leave);

static Buffer project_path(const char *relative) {
    Buffer path = {0};
    buffer_printf(&path, "%s/%s", project_root(), relative);
    return path;
}

Test(documents, the_specification_has_exactly_the_opcode_table) {
    Buffer path = project_path("bytecode-spec.md"), text = read_file(path.items), row = {0};
    size_t rows = 0;
    for (Slice rest = buffer_slice(&text); rest.length;) {
        Slice line = slice_take_line(&rest);
        size_t digits = slice_starts_with(line, "| ") ? strspn(line.bytes + 2, "0123456789") : 0;
        if (!digits || !slice_starts_with(slice_from(line, 2 + digits), " | `")) continue;
        cr_assert_lt(rows, OPCODE_COUNT, "no such opcode: %.*s", SLICE_ARGUMENTS(line));
        const OpcodeInfo *info = &opcode_info[rows];
        row.count = 0;
        buffer_printf(&row, "| %zu | `%s", rows++, info->name);
        for (const char *operand = info->operands; *operand; operand++) buffer_printf(&row, " %c", *operand);
        buffer_printf(&row, info->leaves == VARIES ? "` | %d → * |" : "` | %d → %d |", info->needs,
                      info->leaves);
        cr_expect(slice_starts_with(line, buffer_string(&row)), "expected %s\nfound %.*s", row.items,
                  SLICE_ARGUMENTS(line));
    }
    cr_expect_eq(rows, OPCODE_COUNT);
    VECTOR_FREE(path);
    VECTOR_FREE(text);
    VECTOR_FREE(row);
}

Test(documents, the_hex_dump_is_what_esoc_writes) {
    Run run = shell(slice_of(""),
                    "printf 'FF FLFLFLFT\\nLTFL\\n' > answer.fflt && esoc answer.fflt && "
                    "[ \"$(sed -n '/^```hex/,/^```$/p' \"$ROOT/bytecode-spec.md\" | grep '^[0-9a-f]' | "
                    "cut -c7-30 | tr -d ' \\n')\" = \"$(od -An -tx1 answer.ebc | tr -d ' \\n')\" ]");
    cr_expect_eq(run.status, 0, "%s", buffer_string(&run.errors));
    run_free(&run);
}

static void note_coverage(const char *path, bool *opcodes, bool *sections) {
    Buffer file = read_file(path), problem = {0};
    Module module = {0};
    cr_assert(ebc_read(buffer_slice(&file), &module, &problem), "%s: %s", path, buffer_string(&problem));
    VECTOR_EACH(instruction, module.code) opcodes[instruction->opcode] = true;
    for (Section section = 0; section < SECTION_COUNT; section++)
        sections[section] |= memmem(file.items, file.count, ebc_tags[section], EBC_TAG_SIZE) != NULL;
    module_free(&module);
    VECTOR_FREE(file);
}

/* As a table in Markdown has it. */
static void append_cell(Buffer *row, const char *text, const char *quote) {
    if (!*text) return;
    buffer_printf(row, " %s", quote);
    for (; *text; text++) buffer_printf(row, *text == '|' ? "\\%c" : "%c", *text);
    buffer_printf(row, "%s |", quote);
}

Test(documents, the_manual_has_the_librarys_table_of_each_language) {
    static const char *const pages[] = {"docs/fflt.md", "docs/fish.md", "docs/fython.md", "docs/wordy.md",
                                        "docs/moon.md"},
                             *const names[] = {"fflt", "fish", "fython", "wordy", "moon"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Buffer path = project_path(pages[i]), page = read_file(path.items), table = {0};
        buffer_printf(&table, "--- |\n");
        const esovm_instruction *instruction;
        for (size_t row = 0; (instruction = esovm_language_instruction(names[i], row)); row++) {
            buffer_printf(&table, "|");
            append_cell(&table, instruction->spelling, "`");
            if (strcmp(names[i], "fflt") == 0)
                append_cell(&table, esovm_language_instruction("whitespace", row)->spelling, "`");
            append_cell(&table, instruction->usage, strcmp(names[i], "fish") == 0 ? "" : "`");
            append_cell(&table, instruction->effect, "");
            buffer_printf(&table, "\n");
        }
        buffer_printf(&table, "\n");
        cr_expect(strstr(buffer_string(&page), buffer_string(&table)), "%s should have:\n%s", pages[i],
                  table.items);
        VECTOR_FREE(path);
        VECTOR_FREE(table);
        VECTOR_FREE(page);
    }
}

Test(documents, the_table_of_fish_has_exactly_the_commands_that_run) {
    const char *listed =
#define INSTRUCTION(characters, ...) characters
#include "compiler/fish/instructions.def"
        ;
    for (char command = 1; command < 0x7F; command++)
        cr_expect_eq(is_among(command, listed), is_valid_command((uint32_t)command), "%c", command);
}

Test(documents, the_frozen_files_use_every_opcode_and_section) {
    bool opcodes[OPCODE_COUNT] = {0}, sections[SECTION_COUNT] = {0};
    Buffer pattern = project_path("tests/frozen/*/*.ebc");
    glob_t found;
    cr_assert_eq(glob(pattern.items, 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) note_coverage(found.gl_pathv[i], opcodes, sections);
    for (Opcode opcode = 0; opcode < OPCODE_COUNT; opcode++)
        cr_expect(opcodes[opcode], "none has %s", opcode_info[opcode].name);
    for (Section section = 0; section < SECTION_COUNT; section++)
        cr_expect(sections[section], "none has %s", ebc_tags[section]);
    globfree(&found);
    VECTOR_FREE(pattern);
}

/* In a `console` block, a line that starts with $ is a command, and the rest is what the commands print. */
static void check_transcript(const char *path, Slice *rest) {
    Buffer script = {0}, expected = {0};
    for (Slice line; rest->length && !slice_equals(line = slice_take_line(rest), "```");) {
        bool command = slice_starts_with(line, "$ ");
        buffer_printf(command ? &script : &expected, "%.*s\n",
                      SLICE_ARGUMENTS(slice_from(line, command ? 2 : 0)));
    }
    Run run = shell(slice_of(""), "[ -e examples ] || cp -r \"$ROOT/examples\" .\nexec 2>&1\n%s",
                    buffer_string(&script));
    if (run.output.count && VECTOR_LAST(run.output) != '\n') VECTOR_PUSH(run.output, '\n');
    bool needs_static = strstr(script.items, "--emit=exe") && getenv("SANITIZED");
    if (!needs_static)
        cr_expect_str_eq(buffer_string(&run.output), buffer_string(&expected), "%s:\n%s\nprints:\n%s", path,
                         script.items, run.output.items);
    run_free(&run);
    VECTOR_FREE(script);
    VECTOR_FREE(expected);
}

ParameterizedTestParameters(documents, transcripts) {
    return files_matching("{README.md,bytecode-spec.md,docs/*.md}");
}

ParameterizedTest(TestFile *file, documents, transcripts) {
    Buffer text = read_file(file->path);
    size_t checked = 0;
    for (Slice rest = buffer_slice(&text); rest.length;) {
        if (!slice_equals(slice_take_line(&rest), "```console")) continue;
        check_transcript(file->path, &rest);
        checked++;
    }
    VECTOR_FREE(text);
    if (!checked) cr_skip_test("%s has no console block", file->path);
}
