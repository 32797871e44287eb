package dev.stoker.gc;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.time.Instant;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses GC = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.stoker.gc", "dev.stoker.engine", "dev.stoker.kinds");

    @Test
    void theRulesKnowNoClientOrFramework() {
        classes()
                .that()
                .resideInAnyPackage("..lifecycle..", "dev.stoker.engine..", "dev.stoker.kinds..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "java..",
                        "org.jspecify..",
                        "com.fasterxml.jackson..",
                        "dev.stoker.spec..",
                        "dev.stoker.events",
                        "io.soabase.recordbuilder..",
                        "dev.stoker.engine..",
                        "dev.stoker.kinds..",
                        "..gc.lifecycle..")
                .check(GC);
    }

    @Test
    void packagesDependOneWay() {
        slices().matching("dev.stoker.(**)").should().beFreeOfCycles().check(GC);
    }

    @Test
    void noTwoRulesCallEachOther() {
        slices().assignedFrom(new SliceAssignment() {
                    @Override
                    public SliceIdentifier getIdentifierOf(JavaClass type) {
                        // A record and its generated builder are one.
                        return type.getPackageName().contains(".lifecycle")
                                ? SliceIdentifier.of(type.getName().replaceAll("(Builder)?(\\$.*)?$", ""))
                                : SliceIdentifier.ignore();
                    }

                    @Override
                    public String getDescription() {
                        return "the classes of the lifecycle";
                    }
                })
                .should()
                .beFreeOfCycles()
                .check(GC);
    }

    @Test
    void timeAndIdsArePassedIn() {
        noClasses()
                .that()
                .resideInAnyPackage("..lifecycle..", "dev.stoker.engine..", "dev.stoker.kinds..")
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
