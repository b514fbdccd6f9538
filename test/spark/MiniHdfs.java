// Starts an HDFS on loopback, copies a folder to /data, prints its address, and runs until its input is closed.
// Usage: java MiniHdfs.java WORK_FOLDER DATA_FOLDER
import java.io.File;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.MiniDFSCluster;

public class MiniHdfs {
  public static void main(String[] args) throws Exception {
    Configuration conf = new Configuration();
    for (String service : new String[] {"rpc", "servicerpc", "http"}) {
      conf.set("dfs.namenode." + service + "-bind-host", "127.0.0.1");
    }
    conf.set("dfs.datanode.hostname", "127.0.0.1");
    conf.set("dfs.blocksize", "8m");
    try (MiniDFSCluster cluster = new MiniDFSCluster.Builder(conf, new File(args[0])).build()) {
      cluster.waitActive();
      cluster.getFileSystem().copyFromLocalFile(new Path(args[1]), new Path("/data"));
      System.out.println("hdfs://127.0.0.1:" + cluster.getNameNodePort() + "/data");
      System.in.read();
    }
    System.exit(0);
  }
}
