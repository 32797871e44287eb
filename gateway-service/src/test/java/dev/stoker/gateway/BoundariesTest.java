package dev.stoker.gateway;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.stoker.connectors.kafka.Publisher;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class BoundariesTest {

    private static final JavaClasses GATEWAY = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.stoker.gateway");

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.stoker.gateway.(*)..").should().beFreeOfCycles().check(GATEWAY);
    }

    @Test
    void onlyTheReadModelKnowsTheDatabase() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..readmodel..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.hibernate..", "jakarta.persistence..", "io.quarkus.hibernate..", "java.sql..")
                .check(GATEWAY);
    }

    @Test
    void onlyRequestsArePublished() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..requests..")
                .should()
                .dependOnClassesThat()
                .areAssignableTo(Publisher.class)
                .check(GATEWAY);
    }

    @Test
    void kubernetesIsAskedOnlyForRightsLogsAndCustomResources() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..access..", "..logs..", "..resources..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.fabric8.kubernetes.client..")
                .check(GATEWAY);
    }

    @Test
    void timeIsPassedIn() {
        noClasses()
                .should()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(GATEWAY);
    }
}
