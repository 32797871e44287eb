package dev.stoker.cli.sparksubmit;

import java.nio.file.Path;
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

    @Option(names = "--class", paramLabel = "CLASS", description = "The main class.")
    @Nullable
    String mainClass;

    @Option(
            names = {"-c", "--conf"},
            paramLabel = "KEY=VALUE",
            description = "A Spark setting.")
    List<String> conf = new ArrayList<>();

    @Option(names = "--properties-file", paramLabel = "FILE", description = "Read in place of spark-defaults.conf.")
    @Nullable
    Path propertiesFile;

    @Option(names = "--load-spark-defaults", hidden = true)
    boolean loadDefaults;

    @Option(names = "--proxy-user", paramLabel = "USER", description = "The user to impersonate.")
    @Nullable
    String proxyUser;

    @Option(
            names = {"-v", "--verbose"},
            hidden = true)
    boolean verbose;

    @Option(names = "--name", paramLabel = "NAME", description = "Spark's name for it, and the start of Stoker's.")
    void name(String value) {
        settings.put("spark.app.name", value);
    }

    @Option(names = "--master", paramLabel = "URL", description = "Not needed: the server knows its cluster.")
    void master(String value) {
        settings.put("spark.master", value);
    }

    @Option(names = "--deploy-mode", paramLabel = "MODE", description = "Only cluster.")
    void deployMode(String value) {
        settings.put("spark.submit.deployMode", value);
    }

    @Option(names = "--driver-memory", paramLabel = "SIZE", description = "Such as 2g.")
    void driverMemory(String value) {
        settings.put("spark.driver.memory", value);
    }

    @Option(names = "--driver-cores", paramLabel = "N", description = "The driver's cores.")
    void driverCores(String value) {
        settings.put("spark.driver.cores", value);
    }

    @Option(names = "--driver-java-options", paramLabel = "OPTS", description = "Options for the driver's JVM.")
    void driverJavaOptions(String value) {
        settings.put("spark.driver.extraJavaOptions", value);
    }

    @Option(names = "--driver-class-path", paramLabel = "PATH", description = "Added to the driver's class path.")
    void driverClassPath(String value) {
        settings.put("spark.driver.extraClassPath", value);
    }

    @Option(names = "--driver-library-path", paramLabel = "PATH", description = "Added to its library path.")
    void driverLibraryPath(String value) {
        settings.put("spark.driver.extraLibraryPath", value);
    }

    @Option(names = "--executor-memory", paramLabel = "SIZE", description = "Such as 4g.")
    void executorMemory(String value) {
        settings.put("spark.executor.memory", value);
    }

    @Option(names = "--executor-cores", paramLabel = "N", description = "Each executor's cores.")
    void executorCores(String value) {
        settings.put("spark.executor.cores", value);
    }

    @Option(names = "--num-executors", paramLabel = "N", description = "How many executors.")
    void executors(String value) {
        settings.put("spark.executor.instances", value);
    }

    @Option(names = "--jars", paramLabel = "URIS", description = "Jars for the class path, with commas.")
    void jars(String value) {
        settings.put("spark.jars", value);
    }

    @Option(names = "--py-files", paramLabel = "URIS", description = "Files for the Python path.")
    void pyFiles(String value) {
        settings.put("spark.submit.pyFiles", value);
    }

    @Option(names = "--files", paramLabel = "URIS", description = "Files for the working folder.")
    void files(String value) {
        settings.put("spark.files", value);
    }

    @Option(names = "--archives", paramLabel = "URIS", description = "Archives to unpack there.")
    void archives(String value) {
        settings.put("spark.archives", value);
    }

    @Option(names = "--packages", paramLabel = "COORDS", description = "Maven coordinates of jars.")
    void packages(String value) {
        settings.put("spark.jars.packages", value);
    }

    @Option(names = "--exclude-packages", paramLabel = "IDS", description = "group:artifact to leave out.")
    void excludedPackages(String value) {
        settings.put("spark.jars.excludes", value);
    }

    @Option(names = "--repositories", paramLabel = "URLS", description = "More Maven repositories.")
    void repositories(String value) {
        settings.put("spark.jars.repositories", value);
    }

    @Option(names = "--principal", paramLabel = "NAME", description = "The Kerberos principal.")
    void principal(String value) {
        settings.put("spark.kerberos.principal", value);
    }

    @Option(names = "--keytab", paramLabel = "URI", description = "Its keytab, as local:// in the image.")
    void keytab(String value) {
        settings.put("spark.kerberos.keytab", value);
    }

    @Option(names = "--queue", hidden = true)
    void queue(String value) {
        ignored.add("--queue " + value);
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
