package dev.stoker.backup;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.stoker.backup");

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.stoker.backup.(*)..").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theCutAndTheFileNeedNoKafkaClient() {
        noClasses()
                .that()
                .resideInAnyPackage("..backup.cut", "..backup.file", "..backup.topics")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.kafka..")
                .check(CLASSES);
    }
}
