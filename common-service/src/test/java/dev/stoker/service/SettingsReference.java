package dev.stoker.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.Trees;
import dev.stoker.spec.ReaderSettings;
import io.smallrye.config.common.utils.StringUtil;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Turns the source of every module's {@code @ConfigMapping} interfaces, with its Javadoc, into Markdown tables. */
final class SettingsReference {
    /** The source is parsed and not compiled, so a default that is a constant has to be listed here. */
    private static final Map<String, String> CONSTANTS =
            Map.of("ReaderSettings.DEFAULT_IMAGE", ReaderSettings.DEFAULT_IMAGE);

    private final Trees trees;
    private final CompilationUnitTree unit;

    private SettingsReference(Trees trees, CompilationUnitTree unit) {
        this.trees = trees;
        this.unit = unit;
    }

    static String of(Path root) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        Map<String, String> sections = new TreeMap<>();
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, UTF_8)) {
            JavacTask task = (JavacTask)
                    compiler.getTask(null, files, null, null, null, files.getJavaFileObjectsFromPaths(mappings(root)));
            for (CompilationUnitTree unit : task.parse()) {
                ClassTree type = (ClassTree) unit.getTypeDecls().get(0);
                String prefix = value(type.getModifiers(), "ConfigMapping").orElseThrow();
                // Interfaces with one prefix share its heading.
                sections.merge(
                        prefix,
                        new SettingsReference(Trees.instance(task), unit).section(prefix, type),
                        (first, more) -> first + more.substring(more.indexOf("\n\n") + 1));
            }
        }
        return String.join("", sections.values());
    }

    private static List<Path> mappings(Path root) throws IOException {
        List<Path> found = new ArrayList<>();
        try (Stream<Path> modules = Files.list(root)) {
            for (Path sources : modules.map(module -> module.resolve("src/main/java"))
                    .filter(Files::isDirectory)
                    .sorted()
                    .toList()) {
                try (Stream<Path> files = Files.walk(sources)) {
                    for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                        if (Files.readString(file).contains("\n@ConfigMapping")) {
                            found.add(file);
                        }
                    }
                }
            }
        }
        return found;
    }

    private String section(String prefix, ClassTree type) {
        StringBuilder text = new StringBuilder("\n## `%s.*`\n\n%s\n\n".formatted(prefix, javadoc(type)));
        text.append("| setting | type | default | meaning |\n|---|---|---|---|\n");
        for (Tree member : type.getMembers()) {
            assertThat(member).as("settings are flat methods").isInstanceOf(MethodTree.class);
            MethodTree setting = (MethodTree) member;
            String name = value(setting.getModifiers(), "WithName")
                    .orElse(StringUtil.skewer(setting.getName().toString()));
            String fallback = value(setting.getModifiers(), "WithDefault")
                    .map("`%s`"::formatted)
                    .orElse("");
            if (setting.getBody() == null) {
                text.append("| `%s.%s` | %s | %s | %s |\n"
                        .formatted(prefix, name, kind(setting.getReturnType().toString()), fallback, javadoc(setting)));
            }
        }
        return text.toString();
    }

    private String javadoc(Tree documented) {
        String comment = trees.getDocComment(trees.getPath(unit, documented));
        assertThat(comment).as("the Javadoc of %s", documented).isNotBlank();
        return comment.strip()
                .replaceAll("\\s+", " ")
                .replaceAll("\\{@(?:code|link) ((?:[^{}]|\\{\\{[^{}]*}}|\\{[^{}]*})*)}", "`$1`")
                .replace("<p>", "")
                .replace("|", "\\|");
    }

    private static String kind(String type) {
        String inner = type.replaceFirst("^Optional<(.*)>$", "$1");
        return switch (inner.replaceFirst("<.*", "")) {
            case "String" -> "text";
            case "boolean", "Boolean" -> "true, false";
            case "int", "long", "Short", "Integer", "Long", "OptionalInt", "OptionalLong", "double" -> "number";
            case "Duration" -> "duration";
            case "MemorySize" -> "size";
            case "Path" -> "path";
            case "List", "Set" -> "list";
            case "Map" -> "map";
            default -> throw new AssertionError("The reference has no word yet for the type " + type);
        };
    }

    private static Optional<String> value(ModifiersTree modifiers, String annotation) {
        return modifiers.getAnnotations().stream()
                .filter(each -> each.getAnnotationType().toString().equals(annotation))
                .map(each -> text(each.getArguments().get(0)))
                .findFirst();
    }

    private static String text(ExpressionTree argument) {
        if (argument instanceof AssignmentTree named) {
            return text(named.getExpression());
        }
        if (argument instanceof LiteralTree literal) {
            return literal.getValue().toString();
        }
        assertThat(CONSTANTS).containsKey(argument.toString());
        return CONSTANTS.get(argument.toString());
    }
}
