package dev.stoker.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.Test;
import org.junit.platform.launcher.core.LauncherConfig;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

class SkipReportTest {

    @Test
    void everyKindOfSkipIsListedUnderItsReason() {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();

        LauncherFactory.create(LauncherConfig.builder()
                        .enableTestExecutionListenerAutoRegistration(false)
                        .build())
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(selectClass(Methods.class), selectClass(WholeClass.class))
                                .build(),
                        new SkipReport(new PrintStream(printed, true, UTF_8)));

        assertThat(printed.toString(UTF_8).lines())
                .containsExactly(
                        "SKIPPED: needs a cluster",
                        "    Methods.assumes",
                        "    WholeClass",
                        "SKIPPED: not here",
                        "    Methods.disabled");
    }

    static class Methods {
        @Test
        void runs() {}

        @Test
        void assumes() {
            assumeTrue(false, "needs a cluster");
        }

        @Test
        @Disabled("not here")
        void disabled() {}
    }

    static class WholeClass {
        @BeforeAll
        static void aborts() {
            abort("needs a cluster");
        }

        @Test
        void neverRuns() {}
    }
}
