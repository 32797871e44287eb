package dev.stoker.submitter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.spec.sizing.SparkDefaults;
import dev.stoker.submitter.driver.DriverDefaults;
import dev.stoker.submitter.driver.DriverFactory;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DriverWarmUpTest {
    private static final Map<String, String> REFUSED = Map.of("spark.driver.port", "many");
    private static final Map<String, String> GOOD = Map.of("spark.driver.cores", "2");

    private static List<String> warnings(SparkDefaults defaults) {
        return DriverWarmUp.run(new DriverFactory(new DriverDefaults("stoker", defaults, null, null)), defaults);
    }

    @Test
    void defaultsThatSparkRefusesAreReportedWithTheirFileAndSparksReason() {
        assertThat(warnings(new SparkDefaults(Map.of(), Map.of("a", GOOD, "b", REFUSED))))
                .singleElement()
                .asString()
                .startsWith("stoker.submitter.namespace-defaults-dir: b.conf: ")
                .contains("many");
    }

    @Test
    void noNamespaceIsBlamedForTheInstallationsDefaults() {
        assertThat(warnings(new SparkDefaults(REFUSED, Map.of("a", GOOD))))
                .singleElement()
                .asString()
                .startsWith("stoker.submitter.spark-defaults: ");
    }
}
