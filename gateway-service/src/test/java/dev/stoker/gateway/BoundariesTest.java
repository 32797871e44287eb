package dev.stoker.gateway;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.stoker.connectors.kafka.Publisher;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class BoundariesTest {

    private static final JavaClasses GATEWAY = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.stoker.gateway");

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.stoker.gateway.(*)..").should().beFreeOfCycles().check(GATEWAY);
    }

    /** Each package may use those before it. The root package, with the settings and the kinds, uses none. */
    @Test
    void packagesDependOneWay() {
        List<String> order = List.of(
                "",
                ".problem..",
                ".broker..",
                ".readmodel..",
                ".requests..",
                ".access..",
                ".http..",
                ".api..",
                ".watch..",
                ".logs..",
                ".notify..",
                ".watsonx..",
                ".dashboard..",
                ".resources..");
        for (int i = 0; i < order.size() - 1; i++) {
            String[] later = order.stream()
                    .skip(i + 1L)
                    .map(name -> "dev.stoker.gateway" + name)
                    .toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage("dev.stoker.gateway" + order.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(later)
                    .check(GATEWAY);
        }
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
