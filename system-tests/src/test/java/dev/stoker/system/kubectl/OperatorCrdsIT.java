package dev.stoker.system.kubectl;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.system.harness.Cluster;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** Under the operators' own CRDs, whose schemas prune and validate what Stoker writes. */
class OperatorCrdsIT extends UsersTools {

    @BeforeAll
    static void installTheOperatorsDefinitions() {
        Cluster.assumeReal();
        Path folder = Artifacts.locate().root().resolve("../shared/samples/crds");
        assumeTrue(Files.isDirectory(folder), "needs the operators' CRDs");
        Definitions.install(folder);
    }

    @AfterAll
    static void restoreOurOwn() {
        Definitions.installOwn();
    }
}
