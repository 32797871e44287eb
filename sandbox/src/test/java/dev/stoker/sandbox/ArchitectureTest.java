package dev.stoker.sandbox;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.stoker.sandbox");

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.stoker.sandbox.(*)..").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theStoreKnowsNoServer() {
        noClasses()
                .that()
                .resideInAPackage("..sandbox.store")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.vertx..", "..sandbox.https")
                .check(CLASSES);
    }

    @Test
    void theNodeReachesTheEmbeddedApiOnlyAsItWouldARealOne() {
        noClasses()
                .that()
                .resideInAnyPackage("..sandbox.node", "..sandbox.container", "..sandbox.kubelet")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..sandbox.store", "..sandbox.kubernetes")
                .check(CLASSES);
    }
}
