package dev.stoker.connectors;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

    @Test
    void noPackageKnowsAnother() {
        slices().matching("dev.stoker.connectors.(*)..")
                .should()
                .notDependOnEachOther()
                .check(new ClassFileImporter().importPackages("dev.stoker.connectors"));
    }
}
