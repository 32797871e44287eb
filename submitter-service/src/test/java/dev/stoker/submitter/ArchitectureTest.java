package dev.stoker.submitter;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.stoker.submitter");

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.stoker.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void eachLibraryHasOnePackageThatKnowsIt() {
        onlyIn("..submitter.spark", "org.apache.spark..", "org.apache.hadoop..", "scala..");
        onlyIn("..submitter.orders", "org.apache.kafka..");
        onlyIn("dev.stoker.submitter", "jakarta..", "io.quarkus..");
    }

    @Test
    void buildingADriverReachesNeitherFilesNorTheNetwork() {
        noClasses()
                .that()
                .resideInAnyPackage("..submitter.driver", "..submitter.spark")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.nio.file..", "java.net..", "..submitter.cluster", "dev.stoker.connectors..")
                .check(CLASSES);
    }

    private static void onlyIn(String own, String... libraries) {
        noClasses()
                .that()
                .resideOutsideOfPackage(own)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(libraries)
                .check(CLASSES);
    }
}
