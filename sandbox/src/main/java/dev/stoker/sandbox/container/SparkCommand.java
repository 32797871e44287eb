package dev.stoker.sandbox.container;

import dev.stoker.sandbox.process.ChildProcess;
import dev.stoker.sandbox.process.Ports;
import java.io.File;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The Java command that the entry point of Spark's image runs for a driver or an executor.
 *
 * @param environment the container's variables, with their paths already rewritten
 * @param folder the pod's own folder
 */
record SparkCommand(SparkImage image, PathMap paths, Map<String, String> environment, Path folder) {
    private static final String JAVA_OPTION = "SPARK_JAVA_OPT_";
    private static final Pattern WORD = Pattern.compile("(?:\"[^\"]*+\"|'[^']*+'|[^\\s\"']++)++");
    private static final Pattern QUOTED = Pattern.compile("\"([^\"]*)\"|'([^']*)'");
    private static final Pattern FOR_OTHER_PODS =
            Pattern.compile("spark\\.(kubernetes|executor|executorEnv)\\.(?!executor\\.podTemplateFile$).*");
    private static final List<String> OPENED_PACKAGES = List.of(
            "java.lang",
            "java.lang.invoke",
            "java.lang.reflect",
            "java.io",
            "java.net",
            "java.nio",
            "java.util",
            "java.util.concurrent",
            "java.util.concurrent.atomic",
            "jdk.internal.ref",
            "sun.nio.ch",
            "sun.nio.cs",
            "sun.security.action",
            "sun.util.calendar");

    /** Set in the executors of a Python program, which nothing else in their pods tells. */
    static final String PYTHON_MARK = "STOKER_SANDBOX_PYTHON";

    /** The class that a driver's arguments name, right after the properties file; empty where its jar names it. */
    static String mainClass(List<String> arguments) {
        int option = arguments.indexOf("--properties-file") + 2;
        return option + 1 < arguments.size() && arguments.get(option).equals("--class")
                ? arguments.get(option + 1)
                : "";
    }

    /**
     * Takes the container's arguments after {@code driver}.
     *
     * @param adjustment has the last word on the driver's settings
     */
    List<String> driver(List<String> arguments, String apiServer, Consumer<Properties> adjustment) throws IOException {
        int file = arguments.indexOf("--properties-file") + 1;
        int program = mainClass(arguments).isEmpty() ? file + 1 : file + 3;
        if (file == 0 || program >= arguments.size()) {
            throw CannotStartException.unsupported(
                    "The driver's arguments lack --properties-file or the application's file.");
        }
        Properties given = new Properties();
        try (Reader reader = Files.newBufferedReader(Path.of(paths.rewrite(arguments.get(file))))) {
            given.load(reader);
        }
        image.requireLanguage(arguments);
        image.requireFile(arguments.get(program), paths);
        Stream.of(given.getProperty("spark.jars", "").split(",", -1)).forEach(jar -> image.requireFile(jar, paths));

        Properties settings = localized(given, apiServer);
        adjustment.accept(settings);
        Path settingsFile = folder.resolve("spark.properties");
        try (Writer writer = Files.newBufferedWriter(settingsFile)) {
            settings.store(writer, null);
        }
        List<String> submit =
                new ArrayList<>(arguments.stream().map(paths::rewrite).toList());
        submit.set(file, settingsFile.toString());
        List<String> command = java(
                given.getProperty("spark.driver.memory", "1g"),
                words(given.getProperty("spark.driver.defaultJavaOptions", "") + " "
                        + given.getProperty("spark.driver.extraJavaOptions", "")),
                settings.getProperty("spark.driver.extraClassPath", ""));
        command.addAll(List.of("org.apache.spark.deploy.SparkSubmit", "--deploy-mode", "client"));
        command.addAll(submit);
        return command;
    }

    List<String> executor() {
        List<String> options = environment.entrySet().stream()
                .filter(variable -> variable.getKey().matches(JAVA_OPTION + "[0-9]{1,9}"))
                .sorted(Comparator.comparingInt(
                        variable -> Integer.parseInt(variable.getKey().substring(JAVA_OPTION.length()))))
                .map(Map.Entry::getValue)
                .toList();
        List<String> command = java(variable("SPARK_EXECUTOR_MEMORY"), options, "");
        command.add("org.apache.spark.scheduler.cluster.k8s.KubernetesExecutorBackend");
        command.addAll(List.of("--driver-url", variable("SPARK_DRIVER_URL")));
        command.addAll(List.of("--executor-id", variable("SPARK_EXECUTOR_ID")));
        command.addAll(List.of("--cores", variable("SPARK_EXECUTOR_CORES")));
        command.addAll(List.of("--app-id", variable("SPARK_APPLICATION_ID")));
        command.addAll(List.of("--hostname", Ports.LOOPBACK));
        command.addAll(List.of("--resourceProfileId", variable("SPARK_RESOURCE_PROFILE_ID")));
        command.addAll(List.of("--podName", variable("SPARK_EXECUTOR_POD_NAME")));
        return command;
    }

    /** All pods share one address, so a driver takes any free ports, and no Service name leads to it. */
    private Properties localized(Properties given, String apiServer) {
        Properties settings = new Properties();
        for (String key : given.stringPropertyNames()) {
            String value = given.getProperty(key);
            settings.setProperty(key, FOR_OTHER_PODS.matcher(key).matches() ? value : paths.rewrite(value));
        }
        if (image.python() != null) {
            settings.setProperty("spark.executorEnv." + PYTHON_MARK, "true");
        }
        settings.setProperty("spark.driver.host", Ports.LOOPBACK);
        settings.setProperty("spark.driver.bindAddress", Ports.LOOPBACK);
        settings.setProperty("spark.driver.port", "0");
        settings.setProperty("spark.driver.blockManager.port", "0");
        if (!given.getProperty("spark.kubernetes.driver.master", "").startsWith("local")) {
            settings.setProperty("spark.kubernetes.driver.master", apiServer);
        }
        return settings;
    }

    private List<String> java(String memory, List<String> options, String extraClassPath) {
        List<String> command = new ArrayList<>(List.of(ChildProcess.JAVA, "-Xmx" + heap(memory)));
        // A JVM refuses two collectors.
        boolean ownCollector = options.stream().anyMatch(option -> option.matches("-XX:\\+Use\\w+GC"));
        ChildProcess.QUICK_START.stream()
                .filter(flag -> !(ownCollector && flag.endsWith("GC")))
                .forEach(command::add);
        OPENED_PACKAGES.forEach(name -> command.add("--add-opens=java.base/" + name + "=ALL-UNNAMED"));
        command.add("-Dio.netty.tryReflectionSetAccessible=true");
        command.add("-Djava.io.tmpdir=" + folder.resolve("tmp"));
        command.addAll(options);
        String classPath = Stream.of(
                        extraClassPath,
                        environment.get("SPARK_CONF_DIR"),
                        environment.get("HADOOP_CONF_DIR"),
                        environment.get("SPARK_CLASSPATH"),
                        image.home().resolve("jars/*").toString(),
                        environment.get("SPARK_EXTRA_CLASSPATH"),
                        ".")
                .filter(entry -> entry != null && !entry.isEmpty())
                .collect(Collectors.joining(File.pathSeparator));
        command.addAll(List.of("-cp", classPath));
        return command;
    }

    /** Spark also takes {@code 2gb}, and a bare number of mebibytes. */
    private static String heap(String memory) {
        return memory.strip().replaceFirst("(?i)(?<=[kmgt])i?b$", "").replaceFirst("(?<=[0-9])$", "m");
    }

    private List<String> words(String options) {
        return WORD.matcher(options)
                .results()
                .map(MatchResult::group)
                .map(word -> paths.rewrite(QUOTED.matcher(word).replaceAll("$1$2")))
                .toList();
    }

    private String variable(String name) {
        return Objects.requireNonNullElseGet(environment.get(name), () -> {
            throw CannotStartException.unsupported("The executor's environment lacks " + name + ".");
        });
    }
}
