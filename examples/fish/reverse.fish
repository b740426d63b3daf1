 i:a=?v00.
      >~>l?!vo81.
            >ao;
