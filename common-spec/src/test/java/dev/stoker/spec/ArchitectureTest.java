package dev.stoker.spec;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String ROOT = "dev.stoker.spec";

    /** Their names are released, so they cannot leave the model's package. */
    private static final Set<String> FACADES = Set.of("ManifestReader", "ManifestText", "Converter", "Secrets");

    /** From the bottom up. The parts of one layer do not use each other, so there can be no cycle. */
    private static final List<Set<String>> LAYERS = List.of(
            Set.of("model", "labels"),
            Set.of("document", "redaction"),
            Set.of("kubernetes", "exposure"),
            Set.of("files", "pod"),
            Set.of("sparkconf"),
            Set.of("draft"),
            Set.of("kubeflow", "watsonx", "sizing"),
            Set.of("apache"),
            Set.of("conversion"),
            Set.of("facades"));

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(ROOT);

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
    void aPartUsesOnlyPartsOfLowerLayers() {
        Stream<String> upward = CLASSES.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use -> use.getTargetClass().getPackageName().startsWith(ROOT))
                .filter(use -> {
                    String from = partOf(use.getOriginClass());
                    String to = partOf(use.getTargetClass());
                    return !from.equals(to) && layerOf(from) <= layerOf(to);
                })
                .map(Dependency::getDescription);

        assertThat(upward).isEmpty();
    }

    @Test
    void thePackagesBelowTheModelHaveNoCycles() {
        slices().matching("dev.stoker.spec.(*)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void everyPartHasALayer() {
        assertThat(CLASSES.stream().map(ArchitectureTest::partOf).distinct())
                .containsExactlyInAnyOrderElementsOf(
                        LAYERS.stream().flatMap(Set::stream).toList());
    }

    /** A subpackage is one part. The root package is two: the facades, and all else as the model. */
    private static String partOf(JavaClass member) {
        JavaClass type = member.getBaseComponentType();
        String name = type.getName().substring(ROOT.length() + 1).split("[.$]", -1)[0];
        if (!type.getPackageName().equals(ROOT)) {
            return name;
        }
        return FACADES.contains(name) ? "facades" : "model";
    }

    private static int layerOf(String part) {
        return IntStream.range(0, LAYERS.size())
                .filter(layer -> LAYERS.get(layer).contains(part))
                .findFirst()
                .orElseThrow(() -> new AssertionError("give the package " + part + " a place in LAYERS"));
    }
}
