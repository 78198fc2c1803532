#include <refront/refront.h>
#include <stdio.h>

int main(int count, char** words) {
  if (count != 3) return REFRONT_BAD_INPUT;
  refront_job* job = refront_create();
  if (job == NULL) return REFRONT_OUT_OF_MEMORY;
  const int status = refront_renumber_file(job, words[1], words[2]);
  if (status != REFRONT_OK) fprintf(stderr, "%s\n", refront_message(job));
  refront_destroy(job);
  return status;
}
