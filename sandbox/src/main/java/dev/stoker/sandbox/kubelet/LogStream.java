package dev.stoker.sandbox.kubelet;

import dev.stoker.sandbox.process.LogTail;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.util.function.BooleanSupplier;

/** Sends a log to one reader, a block at a time and no faster than it reads. */
final class LogStream {
    private static final int BLOCK = 64 * 1024;
    private static final long POLL_MILLIS = 100;

    private final Vertx vertx;
    private final RandomAccessFile file;
    private final BooleanSupplier follow;
    private final HttpServerResponse response;
    private long remaining;

    private LogStream(
            Vertx vertx, RandomAccessFile file, BooleanSupplier follow, HttpServerResponse response, long limit) {
        this.vertx = vertx;
        this.file = file;
        this.follow = follow;
        this.response = response;
        this.remaining = limit;
    }

    static void start(Vertx vertx, ContainerLog log, HttpServerRequest request) throws IOException {
        long tail = Long.parseLong(request.getParam("tailLines", "-1"));
        long limit = Long.parseLong(request.getParam("limitBytes", Long.toString(Long.MAX_VALUE)));
        boolean follow = Boolean.parseBoolean(request.getParam("follow"));
        RandomAccessFile file = new RandomAccessFile(log.file().toFile(), "r");
        long end = file.length();
        long start = tail < 0 ? 0 : LogTail.offset(file, end, tail);
        file.seek(start);
        HttpServerResponse response = request.response().setChunked(true).putHeader("Content-Type", "text/plain");
        response.write("");
        if (follow) {
            new LogStream(vertx, file, log.running(), response, limit).pump();
        } else {
            new LogStream(vertx, file, () -> false, response, Math.min(limit, end - start)).pump();
        }
    }

    private void pump() {
        try {
            // Asked before the read: what the container wrote last is then never missed.
            boolean mayGrow = follow.getAsBoolean();
            int size = (int) Math.min(Math.min(BLOCK, remaining), file.length() - file.getFilePointer());
            if (response.closed()) {
                file.close();
            } else if (size > 0) {
                byte[] block = new byte[size];
                file.readFully(block);
                remaining -= size;
                response.write(Buffer.buffer(block)).onComplete(sent -> vertx.runOnContext(next -> pump()));
            } else if (mayGrow && remaining > 0) {
                vertx.setTimer(POLL_MILLIS, timer -> pump());
            } else {
                file.close();
                response.end();
            }
        } catch (IOException e) {
            response.reset();
            throw new UncheckedIOException(e);
        }
    }
}
