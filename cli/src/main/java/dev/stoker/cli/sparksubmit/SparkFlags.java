package dev.stoker.cli.sparksubmit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** spark-submit's flags. Most are a short way to write one Spark setting, which they override. */
public final class SparkFlags {
    final Map<String, String> settings = new LinkedHashMap<>();
    final List<String> ignored = new ArrayList<>();

    @Option(names = "--class", paramLabel = "CLASS", order = 1, description = "The main class.")
    @Nullable
    String mainClass;

    @Option(names = "--load-spark-defaults", hidden = true)
    boolean loadDefaults;

    @Option(names = "--proxy-user", paramLabel = "USER", order = 4, description = "The user to impersonate.")
    @Nullable
    String proxyUser;

    @Option(
            names = {"-v", "--verbose"},
            hidden = true)
    boolean verbose;

    @Option(
            names = "--name",
            paramLabel = "NAME",
            order = 5,
            description = "Spark's name for it, and the start of Stoker's.")
    void name(String value) {
        settings.put("spark.app.name", value);
    }

    @Option(
            names = "--master",
            paramLabel = "URL",
            order = 6,
            description = "Not needed: the server knows its cluster.")
    void master(String value) {
        settings.put("spark.master", value);
    }

    @Option(names = "--deploy-mode", paramLabel = "MODE", order = 7, description = "Only cluster.")
    void deployMode(String value) {
        settings.put("spark.submit.deployMode", value);
    }

    @Option(names = "--driver-memory", paramLabel = "SIZE", order = 8, description = "Such as 2g.")
    void driverMemory(String value) {
        settings.put("spark.driver.memory", value);
    }

    @Option(names = "--driver-cores", paramLabel = "N", order = 9, description = "The driver's cores.")
    void driverCores(String value) {
        settings.put("spark.driver.cores", value);
    }

    @Option(
            names = "--driver-java-options",
            paramLabel = "OPTS",
            order = 10,
            description = "Options for the driver's JVM.")
    void driverJavaOptions(String value) {
        settings.put("spark.driver.extraJavaOptions", value);
    }

    @Option(
            names = "--driver-class-path",
            paramLabel = "PATH",
            order = 11,
            description = "Added to the driver's class path.")
    void driverClassPath(String value) {
        settings.put("spark.driver.extraClassPath", value);
    }

    @Option(
            names = "--driver-library-path",
            paramLabel = "PATH",
            order = 12,
            description = "Added to its library path.")
    void driverLibraryPath(String value) {
        settings.put("spark.driver.extraLibraryPath", value);
    }

    @Option(names = "--executor-memory", paramLabel = "SIZE", order = 13, description = "Such as 4g.")
    void executorMemory(String value) {
        settings.put("spark.executor.memory", value);
    }

    @Option(names = "--executor-cores", paramLabel = "N", order = 14, description = "Each executor's cores.")
    void executorCores(String value) {
        settings.put("spark.executor.cores", value);
    }

    @Option(names = "--num-executors", paramLabel = "N", order = 15, description = "How many executors.")
    void executors(String value) {
        settings.put("spark.executor.instances", value);
    }

    @Option(names = "--jars", paramLabel = "URIS", order = 16, description = "Jars for the class path, with commas.")
    void jars(String value) {
        settings.put("spark.jars", value);
    }

    @Option(names = "--py-files", paramLabel = "URIS", order = 17, description = "Files for the Python path.")
    void pyFiles(String value) {
        settings.put("spark.submit.pyFiles", value);
    }

    @Option(names = "--files", paramLabel = "URIS", order = 18, description = "Files for the working folder.")
    void files(String value) {
        settings.put("spark.files", value);
    }

    @Option(names = "--archives", paramLabel = "URIS", order = 19, description = "Archives to unpack there.")
    void archives(String value) {
        settings.put("spark.archives", value);
    }

    @Option(names = "--packages", paramLabel = "COORDS", order = 20, description = "Maven coordinates of jars.")
    void packages(String value) {
        settings.put("spark.jars.packages", value);
    }

    @Option(names = "--exclude-packages", paramLabel = "IDS", order = 21, description = "group:artifact to leave out.")
    void excludedPackages(String value) {
        settings.put("spark.jars.excludes", value);
    }

    @Option(names = "--repositories", paramLabel = "URLS", order = 22, description = "More Maven repositories.")
    void repositories(String value) {
        settings.put("spark.jars.repositories", value);
    }

    @Option(names = "--principal", paramLabel = "NAME", order = 23, description = "The Kerberos principal.")
    void principal(String value) {
        settings.put("spark.kerberos.principal", value);
    }

    @Option(names = "--keytab", paramLabel = "URI", order = 24, description = "Its keytab, as local:// in the image.")
    void keytab(String value) {
        settings.put("spark.kerberos.keytab", value);
    }

    @Option(names = "--total-executor-cores", hidden = true)
    void totalCores(String value) {
        ignored.add("--total-executor-cores " + value);
    }

    @Option(names = "--supervise", hidden = true)
    void supervise(boolean value) {
        if (value) {
            ignored.add("--supervise");
        }
    }

    /** Whether {@code --class} has been read. */
    public boolean hasMainClass() {
        return mainClass != null;
    }
}
