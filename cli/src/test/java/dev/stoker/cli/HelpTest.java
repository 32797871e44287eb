package dev.stoker.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HelpTest extends CommandTestBase {
    private static final List<String> COMMANDS = List.of(
            "demo up submit apply list status events transitions logs wait stop restart suspend resume delete schedule queue validate convert"
                    .split(" "));

    @Test
    void withoutArgumentsItListsTheCommandsAndExitCodes() {
        Run run = stoker();

        assertThat(run.exit()).isZero();
        assertThat(run.out()).contains(COMMANDS).contains("Exit codes:");
    }

    @Test
    void everyCommandHasHelpWithAnExample() {
        for (String command : COMMANDS) {
            assertThat(stoker(command, "--help").out()).containsSubsequence("Examples:", "stoker " + command);
        }
        assertThat(stoker("help", "submit").out()).contains("--executor-memory", "--server", "${NAME}");
    }

    @Test
    void aGroupAloneListsItsCommandsAndEachHasAnExample() {
        Map.of(
                        "schedule",
                        "list status events run backfill suspend resume delete",
                        "queue",
                        "list status events delete")
                .forEach((group, commands) -> {
                    for (String command : commands.split(" ", -1)) {
                        assertThat(stoker(group).out()).contains("  " + command);
                        assertThat(stoker(group, command, "--help").out())
                                .containsSubsequence("Examples:", "stoker " + group + " " + command);
                    }
                });
        assertThat(stoker("schedule", "stauts", "nightly").err()).contains("Did you mean status?");
    }

    @Test
    void aMisspeltWordGetsTheNearestOne() {
        assertThat(stoker("stauts", "etl").err()).contains("does not know \"stauts\". Did you mean status?");
        assertThat(stoker("list", "--wach").err()).contains("Did you mean --watch?", "See stoker list --help.");
        assertThat(stoker("wait", "etl", "--timeout", "soon").err()).contains("such as 90s");
        assertThat(stoker("status").exit()).isEqualTo(2);
    }

    @Test
    void theJarAloneSaysWhereTheSandboxIs() {
        assertThat(stoker("up", "--port", "9000").err()).contains("Run bin/stoker up");
    }
}
