package dev.stoker.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Loads the completion script into bash, and calls what it registered as the Tab key would. */
class CompletionTest extends CommandTestBase {
    private static final String BASH = "/bin/bash";

    private static final String PRESS_TAB = """
            source "$0"
            read -r _ registered < <(complete -p stoker | grep -o -- '-F [^ ]*')
            COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE="$*"
            COMP_POINT=${#COMP_LINE}
            "$registered" 2>/dev/null # compopt complains outside a terminal
            printf '%s\\n' "${COMPREPLY[@]}"
            """;

    private String script = "";

    @BeforeEach
    void saveTheScript() {
        assumeTrue(Files.isExecutable(Path.of(BASH)), "needs bash");
        script = file("completion.sh", stoker("completion").out());
    }

    @Test
    void completesCommands() throws IOException {
        assertThat(offers("su")).containsExactlyInAnyOrder("submit", "suspend");
    }

    @Test
    void completesACommandsOwnFlagsAlsoUnderItsAlias() throws IOException {
        assertThat(offers("submit", "--idem")).containsExactly("--idempotency-key");
        assertThat(offers("submit", "--executor-m")).containsExactly("--executor-memory");
        assertThat(offers("ls", "--se")).containsExactlyInAnyOrder("--search", "--selector", "--server");
    }

    @Test
    void completesTheCommandsOfAGroupAndTheirFlags() throws IOException {
        assertThat(offers("schedule", "r")).containsExactlyInAnyOrder("run", "resume");
        assertThat(offers("schedule", "backfill", "--par")).containsExactly("--parallel");
    }

    @Test
    void completesTheValuesOfAFlag() throws IOException {
        assertThat(offers("wait", "etl", "--for", "STOP")).containsExactlyInAnyOrder("STOPPING", "STOPPED");
    }

    @Test
    void oneScriptServesBothShells() {
        assertThat(stoker("completion", "bash").out())
                .isEqualTo(stoker("completion", "zsh").out())
                .isEqualTo(stoker("completion").out());
    }

    private List<String> offers(String... typed) throws IOException {
        List<String> command = new ArrayList<>(List.of(BASH, "-c", PRESS_TAB, script, "stoker"));
        command.addAll(List.of(typed));
        Process bash = new ProcessBuilder(command).redirectErrorStream(true).start();
        return bash.inputReader().lines().map(String::strip).toList();
    }
}
