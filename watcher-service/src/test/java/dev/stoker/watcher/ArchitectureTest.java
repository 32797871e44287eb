package dev.stoker.watcher;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.stoker.events.DriverOrder;
import java.time.Clock;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses WATCHER = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.stoker.watcher");

    @Test
    void rulesAndTrackingKnowNoClientAndNoClock() {
        noClasses()
                .that()
                .resideInAnyPackage("..evidence..", "..rules..", "..tracking..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "io..", "org.apache..", "jakarta..", "dev.stoker.connectors..", "dev.stoker.service..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Clock.class)
                .orShould()
                .callMethod(Instant.class, "now")
                .check(WATCHER);
    }

    @Test
    void theWatcherGivesNoOrders() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .areAssignableTo(DriverOrder.class)
                .check(WATCHER);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("dev.stoker.(**)").should().beFreeOfCycles().check(WATCHER);
    }
}
