package dev.stoker.examples;

/** Fails before it asks for executors, as a job with missing input would. The optional argument is its exit code. */
public final class Failing {
    private Failing() {}

    public static void main(String[] args) {
        int exitCode = args.length > 0 ? Integer.parseInt(args[0]) : 1;
        System.err.println("Failing on purpose, with exit code " + exitCode);
        System.exit(exitCode);
    }
}
