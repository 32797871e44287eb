package dev.stoker.spec;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.stoker.spec");

    @Test
    void readingTouchesNoFileHostClockOrChance() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "java\\.(nio\\.file\\..*|io\\.File.*|net\\.(?!URI).*|time\\.(Clock|Instant)|util\\.Random"
                                + "|lang\\.System)|io\\.fabric8\\.kubernetes\\.client\\..*")
                .check(CLASSES);
    }

    @Test
    void whatAllFormatsShareKnowsNoFormat() {
        noClasses()
                .that()
                .resideInAnyPackage("..spec.document", "..spec.kubernetes", "..spec.draft", "..spec.redaction")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..spec.kubeflow", "..spec.apache", "..spec.watsonx", "..spec.conversion")
                .check(CLASSES);
    }

    @Test
    void thePackagesBelowTheModelHaveNoCycles() {
        slices().matching("dev.stoker.spec.(*)").should().beFreeOfCycles().check(CLASSES);
    }
}
