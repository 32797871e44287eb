package dev.stoker.gateway.resources;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class ResourcesBoundariesTest {
    private static final JavaClasses RESOURCES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.stoker.gateway.resources");

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.stoker.gateway.(**)").should().beFreeOfCycles().check(RESOURCES);
    }

    @Test
    void decisionsUseNoClientNoReadModelAndNoClock() {
        noClasses()
                .that()
                .resideInAnyPackage("..resources.model", "..resources.plan", "..resources.status")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "io.fabric8.kubernetes.client..",
                        "dev.stoker.connectors..",
                        "dev.stoker.gateway.readmodel..",
                        "dev.stoker.gateway.requests..",
                        "dev.stoker.gateway.resources")
                .orShould()
                .callMethod(Instant.class, "now")
                .check(RESOURCES);
    }
}
