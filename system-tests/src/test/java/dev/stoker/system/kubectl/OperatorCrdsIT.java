package dev.stoker.system.kubectl;

import dev.stoker.system.harness.Cluster;
import dev.stoker.testing.Prerequisites;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** Under the operators' own CRDs, whose schemas prune and validate what Stoker writes. */
class OperatorCrdsIT extends UsersTools {

    @BeforeAll
    static void installTheOperatorsDefinitions() {
        Cluster.assumeReal();
        Definitions.install(Definitions.in(Prerequisites.here().sample("samples/crds")));
    }

    @AfterAll
    static void restoreOurOwn() {
        Definitions.installOwn();
    }
}
