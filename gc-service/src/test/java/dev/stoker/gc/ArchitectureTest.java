package dev.stoker.gc;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses GC = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.stoker.gc");

    @Test
    void theRulesAndTheIntakeKnowNoClientOrFramework() {
        classes()
                .that()
                .resideInAnyPackage("..lifecycle", "..intake")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "java..",
                        "org.jspecify..",
                        "com.fasterxml.jackson..",
                        "dev.stoker.spec",
                        "dev.stoker.events",
                        "..gc.lifecycle",
                        "..gc.intake")
                .check(GC);
    }

    @Test
    void theRulesDoNotKnowTheIntake() {
        noClasses()
                .that()
                .resideInAPackage("..lifecycle")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..intake")
                .check(GC);
    }

    @Test
    void timeAndIdsArePassedIn() {
        noClasses()
                .that()
                .resideInAnyPackage("..lifecycle", "..intake")
                .should()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(UUID.class, "randomUUID")
                .check(GC);
    }

    @Test
    void gcNeverCallsKubernetes() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.fabric8..")
                .check(GC);
    }
}
