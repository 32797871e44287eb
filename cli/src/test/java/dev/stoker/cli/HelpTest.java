package dev.stoker.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class HelpTest extends CommandTestBase {
    private static final List<String> COMMANDS = List.of(
            "demo up submit apply list status events transitions logs wait stop restart suspend resume delete validate convert"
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
