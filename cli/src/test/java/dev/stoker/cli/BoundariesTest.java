package dev.stoker.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class BoundariesTest {
    private static final JavaClasses CLI = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.stoker.cli");

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.stoker.cli.(*)..").should().beFreeOfCycles().check(CLI);
    }

    @Test
    void onlyTheApiPackageUsesTheNetwork() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..cli.api")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.net..", "javax.net..")
                .check(CLI);
    }

    @Test
    void allOutputPassesThroughTheTerminal() {
        noClasses()
                .should()
                .accessField(System.class, "out")
                .orShould()
                .accessField(System.class, "err")
                .check(CLI);
    }
}
